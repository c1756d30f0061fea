/** The command that compares the adaptive filters. */
package dev.latido.cli.motion;
