/** The entry point of the command line, and what all commands share. */
package dev.latido.cli;
