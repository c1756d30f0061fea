/** Every patient's latest vitals and alerts, as the dashboard keeps them. */
package dev.latido.cli.dashboard.ward;
