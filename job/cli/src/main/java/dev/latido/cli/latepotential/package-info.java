/** The command that makes a signal-averaged study of a recording. */
package dev.latido.cli.latepotential;
