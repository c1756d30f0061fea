/** The job's graph, and its entry point on a cluster. */
package dev.latido.pipeline;
