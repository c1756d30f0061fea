package dev.latido.pipeline.patient;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.pipeline.order.Notice;
import dev.latido.pipeline.output.Stamps;
import dev.latido.schema.Modality;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The patient's devices and clocks as they stand at the current tick. Results that combine streams
 * are stamped by the ECG's clock, or without an ECG by the PPG's, or else the accelerometer's.
 */
final class DeviceClocks implements Stamps, Stateful {
  private static final Modality[] MODALITIES = Modality.values();
  private static final Comparator<Notice> IN_ORDER =
      Comparator.comparingDouble(Notice::timeSeconds).thenComparing(Notice::modality);

  private final List<Notice> coming = new ArrayList<>();

  /** For each modality, its last start and the last judgement of its timing. */
  private final Notice[] starts = new Notice[MODALITIES.length];

  private final Notice[] timings = new Notice[MODALITIES.length];
  private final boolean[] running = new boolean[MODALITIES.length];
  private Modality lead = Modality.ECG;
  private boolean twoDevices;
  private boolean hasOrigin;
  private long originMicros;

  DeviceClocks() {
    Arrays.fill(starts, Notice.BLANK);
    Arrays.fill(timings, Notice.BLANK);
  }

  void announce(Notice notice) {
    // A stream may restart a little before its last end, and its notices must keep their order.
    double seconds = notice.timeSeconds();
    for (Notice earlier : coming) {
      if (earlier.modality() == notice.modality()) {
        seconds = Math.max(seconds, earlier.timeSeconds());
      }
    }
    coming.add(
        new Notice(seconds, notice.modality(), notice.kind(), notice.micros(), notice.source()));
    coming.sort(IN_ORDER);
  }

  /** The first notice from before {@code seconds} that has not been applied, or null. */
  @Nullable Notice due(double seconds) {
    return coming.isEmpty() || coming.get(0).timeSeconds() >= seconds ? null : coming.get(0);
  }

  void apply(Notice notice) {
    coming.remove(notice);
    int i = notice.modality().ordinal();
    switch (notice.kind()) {
      case STARTED -> {
        starts[i] = notice;
        running[i] = true;
        originMicros = hasOrigin ? originMicros : notice.micros();
        hasOrigin = true;
        compareDevices();
      }
      case ENDED -> running[i] = false;
      case ON_TIME, DELAYED, WRONG_CLOCK -> timings[i] = notice;
      case JUMPED -> {}
    }
    for (int m = MODALITIES.length - 1; m >= 0; m--) {
      lead = running[m] ? MODALITIES[m] : lead;
    }
  }

  /** The judgement of a running stream whose clock is wrong, or null. */
  @Nullable Notice wrongClock() {
    for (int i = 0; i < timings.length; i++) {
      if (running[i] && timings[i].kind() == Notice.Kind.WRONG_CLOCK) {
        return timings[i];
      }
    }
    return null;
  }

  /** Every tick asks for the answer, so it is kept. */
  private void compareDevices() {
    twoDevices = !deviceOf(Modality.ECG).equals(deviceOf(Modality.PPG));
  }

  private String deviceOf(Modality modality) {
    return starts[modality.ordinal()].source().deviceId();
  }

  boolean hasTwoDevices() {
    return twoDevices;
  }

  @Override
  public long epochMicros(Modality modality) {
    return starts[modality.ordinal()].micros();
  }

  @Override
  public long epochMicros() {
    return epochMicros(lead);
  }

  @Override
  public long originMicros() {
    return originMicros;
  }

  @Override
  public List<String> labels(Modality modality) {
    return starts[modality.ordinal()].source().format().labels();
  }

  @Override
  public boolean isDelayed() {
    return timings[lead.ordinal()].kind() == Notice.Kind.DELAYED;
  }

  @Override
  public void transfer(StateIo io) {
    io.items(coming, Notice.BLANK, Notice::transferFields);
    for (int i = 0; i < MODALITIES.length; i++) {
      starts[i] = starts[i].transferFields(io);
      timings[i] = timings[i].transferFields(io);
      running[i] = io.bool(running[i]);
    }
    lead = io.choice(lead);
    if (io.isRestoring()) {
      compareDevices();
    }
    hasOrigin = io.bool(hasOrigin);
    originMicros = io.i64(originMicros);
  }
}
