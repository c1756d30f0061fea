/** The dashboard's HTTP server, and who may use it. */
package dev.latido.cli.dashboard.web;
