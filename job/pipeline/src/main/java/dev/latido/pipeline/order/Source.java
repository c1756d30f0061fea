package dev.latido.pipeline.order;

import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.state.StateIo;
import dev.latido.schema.CheckedChunk;

/** The device, rate and channels of a stream. A chunk with others belongs to another stream. */
public record Source(String deviceId, StreamFormat format) {
  public static final Source BLANK = new Source("", StreamFormat.BLANK);

  /** A device may restate its measured rate in each chunk; the clock's fit absorbs that. */
  private static final double SAME_RATE_SHARE = 0.02;

  static Source of(CheckedChunk chunk) {
    return new Source(chunk.deviceId(), new StreamFormat(chunk.rateHz(), chunk.labels()).shared());
  }

  boolean made(CheckedChunk chunk) {
    return Math.abs(chunk.rateHz() / format.rateHz() - 1) <= SAME_RATE_SHARE
        && chunk.isFrom(deviceId, format.labels());
  }

  public Source transfer(StateIo io) {
    Source moved = new Source(io.text(deviceId), format.transfer(io));
    return io.isRestoring() ? moved : this;
  }
}
