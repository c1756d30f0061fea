package dev.latido.dsp.signal;

import dev.latido.dsp.state.StateIo;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;

/** The stated rate and the channels of a stream. They hold from its first sample to its last. */
@API(status = API.Status.STABLE)
public record StreamFormat(double rateHz, List<String> labels) {
  public static final StreamFormat BLANK = new StreamFormat(0, List.of());

  private static final Shared<StreamFormat, StreamFormat> KNOWN = new Shared<>(format -> format);

  public StreamFormat {
    labels = List.copyOf(labels);
  }

  public static StreamFormat of(double rateHz, String... labels) {
    return new StreamFormat(rateHz, List.of(labels));
  }

  /** An equal format that the whole fleet shares, and that therefore stays in the cache. */
  public StreamFormat shared() {
    return KNOWN.get(this);
  }

  public int channels() {
    return labels.size();
  }

  /** Returns the first channel with one of these labels in any letter case, or -1. */
  public int indexOf(String... spellings) {
    for (int channel = 0; channel < labels.size(); channel++) {
      for (String spelling : spellings) {
        if (labels.get(channel).equalsIgnoreCase(spelling)) {
          return channel;
        }
      }
    }
    return -1;
  }

  public StreamFormat transfer(StateIo io) {
    List<String> moved = new ArrayList<>(labels);
    io.items(moved, "", (label, to) -> to.text(label));
    double movedRateHz = io.f64(rateHz);
    return io.isRestoring() ? new StreamFormat(movedRateHz, moved).shared() : this;
  }
}
