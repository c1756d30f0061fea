/** The demo: a broker, the job and a simulated ward in one process. */
package dev.latido.cli.demo;
