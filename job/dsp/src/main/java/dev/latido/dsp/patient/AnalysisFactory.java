package dev.latido.dsp.patient;

import dev.latido.dsp.signal.StreamAnalysis;
import dev.latido.dsp.signal.StreamFormat;

/** Builds the analysis of a {@link Track}. */
interface AnalysisFactory {
  /**
   * Returns a new analysis.
   *
   * @param failed whether one has failed in this stream, so that a safer kind should take over
   */
  StreamAnalysis build(StreamFormat format, boolean failed);

  /** Changes when state that was saved no longer fits what {@link #build} gives. */
  default String layout(int version, boolean failed) {
    return "";
  }
}
