/** Saving and restoring a stage's fields. */
package dev.latido.dsp.state;
