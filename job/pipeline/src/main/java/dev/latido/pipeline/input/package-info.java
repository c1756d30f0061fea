/** Checking each input record before it is shuffled to its patient. */
package dev.latido.pipeline.input;
