/** Beat and pulse detectors as their papers describe them. */
package dev.latido.dsp.published;
