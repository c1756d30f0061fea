/** The cohorts' windows, as the dashboard keeps them. */
package dev.latido.cli.dashboard.cohort;
