/** Putting a patient's chunks in order, and laying their streams on one timeline. */
package dev.latido.pipeline.order;
