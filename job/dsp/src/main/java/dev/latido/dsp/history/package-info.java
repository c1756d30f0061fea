/** A patient's last seconds of beats, pulses and frames, which rules and measures read. */
package dev.latido.dsp.history;
