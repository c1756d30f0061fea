/** The EDF, EDF+ and BDF formats. */
package dev.latido.connectors.recording.edf;
