/** Fitting a steady clock to a file's time stamps. */
package dev.latido.connectors.recording.clock;
