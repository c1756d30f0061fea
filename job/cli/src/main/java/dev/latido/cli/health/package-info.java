/** Whether the job is monitoring, by its heartbeats. */
package dev.latido.cli.health;
