/** Gathering a patient's related alerts into incidents, which wait for a person. */
package dev.latido.pipeline.incident;
