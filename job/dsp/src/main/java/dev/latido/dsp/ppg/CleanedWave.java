package dev.latido.dsp.ppg;

import dev.latido.dsp.signal.Result;

/**
 * Up to a second of one channel after motion cancelling, in the input's unit and the input's way
 * up.
 *
 * @param timeSeconds that of the first sample
 * @param values NaN where a sample is missing
 */
@SuppressWarnings("ArrayRecordComponent")
public record CleanedWave(double timeSeconds, double rateHz, float[] values) implements Result {}
