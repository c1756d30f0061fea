/** Reading the topics for the dashboard. */
package dev.latido.cli.dashboard.feed;
