/** What the dashboard reads from the archive. */
package dev.latido.cli.dashboard.history;
