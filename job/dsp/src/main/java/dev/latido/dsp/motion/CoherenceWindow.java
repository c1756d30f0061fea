package dev.latido.dsp.motion;

import dev.latido.dsp.signal.Result;

/**
 * How much of the PPG the motion explains, before and after cancelling. Band 2 is where the
 * motion's power lies, and band 1 runs from 0 up to it. Scores are weighted mean coherences.
 *
 * @param timeSeconds the window's end
 * @param axis the label of the accelerometer axis that is most coherent with the PPG
 * @param residualMotion from 0 to 1: the share of the cleaned wave's power that follows the motion
 */
public record CoherenceWindow(
    double timeSeconds,
    float windowSeconds,
    String axis,
    float motionLowHz,
    float motionHighHz,
    float band1Before,
    float band1After,
    float band2Before,
    float band2After,
    float residualMotion)
    implements Result {}
