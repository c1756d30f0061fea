/** Measuring the job's cost, state and alert delay. */
package dev.latido.cli.bench;
