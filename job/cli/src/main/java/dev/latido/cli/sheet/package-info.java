/** A table that is both printed and written as CSV. */
package dev.latido.cli.sheet;
