/** Turning results into the records that are published. */
package dev.latido.pipeline.output;
