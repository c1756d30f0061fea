package dev.latido.pipeline.order;

import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.state.StateIo;
import dev.latido.schema.Channel;
import dev.latido.schema.SampleChunk;
import java.util.List;

/** The device, rate and channels of a stream. A chunk with others belongs to another stream. */
public record Source(String deviceId, StreamFormat format) {
  public static final Source BLANK = new Source("", StreamFormat.BLANK);

  /** A device may restate its measured rate in each chunk; the clock's fit absorbs that. */
  private static final double SAME_RATE_SHARE = 0.02;

  static Source of(SampleChunk chunk) {
    List<String> labels = chunk.getChannels().stream().map(Channel::getLabel).toList();
    return new Source(
        chunk.getDeviceId(), new StreamFormat(chunk.getSampleRateHz(), labels).shared());
  }

  boolean made(SampleChunk chunk) {
    List<Channel> channels = chunk.getChannels();
    boolean same =
        Math.abs(chunk.getSampleRateHz() / format.rateHz() - 1) <= SAME_RATE_SHARE
            && channels.size() == format.channels()
            && chunk.getDeviceId().equals(deviceId);
    for (int c = 0; same && c < channels.size(); c++) {
      same = channels.get(c).getLabel().equals(format.labels().get(c));
    }
    return same;
  }

  public Source transfer(StateIo io) {
    Source moved = new Source(io.text(deviceId), format.transfer(io));
    return io.isRestoring() ? moved : this;
  }
}
