/** PhysioNet's WFDB format, with its annotations. */
package dev.latido.connectors.recording.wfdb;
