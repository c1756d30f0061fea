/** Delivering incidents, and the job's own failure, to webhooks and to Alertmanager. */
package dev.latido.cli.notify;
