/** The options that name recordings, and the command that inspects them. */
package dev.latido.cli.recording;
