/** The commands that run the job on Kafka, or publish to or read from its topics. */
package dev.latido.cli.stream;
