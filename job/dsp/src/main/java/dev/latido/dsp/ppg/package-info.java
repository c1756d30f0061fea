/** Finding and rating the pulses of a PPG. */
package dev.latido.dsp.ppg;
