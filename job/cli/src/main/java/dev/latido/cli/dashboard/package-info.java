/** The dashboard's command, and the wiring of its parts. */
package dev.latido.cli.dashboard;
