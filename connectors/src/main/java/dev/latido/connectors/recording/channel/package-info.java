/** Deciding which of a file's channels are read, as what, and in which unit. */
package dev.latido.connectors.recording.channel;
