/** Heart-rate variability. */
package dev.latido.dsp.hrv;
