/** The exports of particular devices. */
package dev.latido.connectors.recording.export;
