/** Recordings that are tables of text, such as CSV. */
package dev.latido.connectors.recording.text;
