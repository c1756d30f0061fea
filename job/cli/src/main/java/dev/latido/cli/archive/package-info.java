/** The commands that keep, erase from, query and measure an archive. */
package dev.latido.cli.archive;
