package dev.latido.connectors.recording;

import dev.latido.connectors.recording.source.Signal;
import dev.latido.schema.Modality;
import java.util.List;

/** The channels of one modality that are read, all at one rate. */
public record SignalStream(Modality modality, double rateHz, List<Member> channels) {
  /**
   * One channel of the file, as it was understood.
   *
   * @param index its place among {@link Recording#signals}
   * @param unit the unit that the file's values are taken to have
   * @param factor from that unit to mV for ECG, or to g for acceleration
   */
  public record Member(int index, Signal signal, String label, String unit, double factor) {}

  public SignalStream {
    channels = List.copyOf(channels);
  }

  public List<String> labels() {
    return channels.stream().map(Member::label).toList();
  }

  public double endSeconds() {
    return channels.stream().mapToDouble(member -> member.signal().endSeconds()).max().orElse(0);
  }
}
