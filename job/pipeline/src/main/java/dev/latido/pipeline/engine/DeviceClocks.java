package dev.latido.pipeline.engine;

import dev.latido.dsp.patient.Fusion;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.pipeline.order.Modalities;
import dev.latido.pipeline.order.Notice;
import dev.latido.pipeline.order.Source;
import dev.latido.pipeline.output.Stamps;
import dev.latido.schema.Modality;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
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
  private final boolean backfill;
  private boolean hasOrigin;
  private long originMicros;

  /** Everything is delayed in {@code backfill}. */
  DeviceClocks(boolean backfill) {
    this.backfill = backfill;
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

  /**
   * Applies what happened before a tick, and raises the clocks' alerts. With infinity, it applies
   * all that is left after the last tick.
   */
  void applyBefore(double seconds, Fusion fusion, Consumer<Result> out) {
    Notice notice = due(seconds);
    if (notice == null) {
      return;
    }
    boolean ticking = seconds < Double.POSITIVE_INFINITY;
    for (; notice != null; notice = due(seconds)) {
      if (notice.kind() == Notice.Kind.STARTED) {
        fusion.endPairs(hasTwoDevices(), out);
      }
      apply(notice);
      if (notice.kind() == Notice.Kind.JUMPED) {
        fusion
            .alarms()
            .clockJump(notice.micros() / 1e6, ticking ? seconds : notice.timeSeconds(), out);
      }
    }
    if (ticking) {
      Notice wrong = wrongClock();
      fusion
          .alarms()
          .wrongClock(wrong != null, wrong == null ? 0 : wrong.micros() / 1e6, seconds, out);
    }
  }

  /** The first notice from before {@code seconds} that has not been applied, or null. */
  private @Nullable Notice due(double seconds) {
    return coming.isEmpty() || coming.get(0).timeSeconds() >= seconds ? null : coming.get(0);
  }

  private void apply(Notice notice) {
    coming.remove(notice);
    int i = notice.modality().ordinal();
    switch (notice.kind()) {
      case STARTED -> {
        starts[i] = notice;
        running[i] = true;
        originMicros = hasOrigin ? originMicros : notice.micros();
        hasOrigin = true;
      }
      case ENDED -> running[i] = false;
      case ON_TIME, DELAYED, WRONG_CLOCK -> timings[i] = notice;
      case JUMPED -> {}
    }
    for (int m = MODALITIES.length - 1; m >= 0; m--) {
      lead = running[m] ? MODALITIES[m] : lead;
    }
  }

  /** Whether alerts can be stamped. */
  boolean hasOrigin() {
    return hasOrigin;
  }

  /** Forgets the streams, which have been given up. If none had begun, arrival time stands in. */
  void stopAll(long nowMillis) {
    coming.clear();
    if (!hasOrigin) {
      apply(new Notice(0, Modality.ECG, Notice.Kind.STARTED, 1000 * nowMillis, Source.BLANK));
    }
    Arrays.fill(running, false);
  }

  /** The judgement of a running stream whose clock is wrong, or null. */
  private @Nullable Notice wrongClock() {
    for (int i = 0; i < timings.length; i++) {
      if (running[i] && timings[i].kind() == Notice.Kind.WRONG_CLOCK) {
        return timings[i];
      }
    }
    return null;
  }

  private String deviceOf(Modality modality) {
    return starts[modality.ordinal()].source().deviceId();
  }

  boolean hasTwoDevices() {
    return !deviceOf(Modality.ECG).equals(deviceOf(Modality.PPG));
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
    return backfill || timings[lead.ordinal()].kind() == Notice.Kind.DELAYED;
  }

  @Override
  public void transfer(StateIo io) {
    io.items(coming, Notice.BLANK, Notice::transferFields);
    Modalities.transfer(
        io,
        modality -> {
          int i = modality.ordinal();
          starts[i] = starts[i].transferFields(io);
          timings[i] = timings[i].transferFields(io);
          running[i] = io.bool(running[i]);
        });
    lead = io.choice(lead);
    hasOrigin = io.bool(hasOrigin);
    originMicros = io.i64(originMicros);
  }
}
