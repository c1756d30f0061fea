/** The report that goes with the result files. */
package dev.latido.cli.report;
