/** The commands that score detectors against labels, and survey filter banks. */
package dev.latido.cli.detectors;
