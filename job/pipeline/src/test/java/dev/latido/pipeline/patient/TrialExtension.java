package dev.latido.pipeline.patient;

import dev.latido.dsp.alarm.Alert;
import dev.latido.dsp.alarm.AlertSpec;
import dev.latido.dsp.alarm.AlertType;
import dev.latido.dsp.alarm.Finding;
import dev.latido.dsp.alarm.Rule;
import dev.latido.dsp.alarm.RuleContext;
import dev.latido.dsp.alarm.RuleDefinition;
import dev.latido.dsp.extension.Extension;
import dev.latido.dsp.extension.ExtensionRegistry;
import dev.latido.dsp.extension.MeasureDefinition;
import dev.latido.dsp.qrs.QrsDetector;
import dev.latido.dsp.settings.Setting;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.signal.StreamAnalysis;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.systole.SystoleDetector;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/** Adds the parts that {@code extensions.trial.parts} names, and so nothing by default. */
public final class TrialExtension implements Extension {
  record Options(@Setting(value = "", doc = "What to add.") List<String> parts) {}

  /** One second of acceleration. */
  record Tilt(double timeSeconds, int samples, double meanG, SignalStatus status)
      implements Result {}

  record Unpublishable(double timeSeconds, float[] values) implements Result {}

  @Override
  public String name() {
    return "trial";
  }

  @Override
  public void register(ExtensionRegistry registry) {
    registry.beatDetector("metronome", () -> new Metronome(QrsDetector.RATE_HZ, Long.MAX_VALUE));
    registry.beatDetector("fragile", () -> new Metronome(QrsDetector.RATE_HZ, 200));
    registry.pulseDetector("fragile", () -> new Metronome(SystoleDetector.RATE_HZ, 10));
    for (String part : registry.settings(Options.class).parts()) {
      switch (part) {
        case "throwing" ->
            rule(
                registry,
                "BROKEN",
                () ->
                    (context, open) -> {
                      throw new NoSuchMethodError("built for another release");
                    });
        case "flaky" -> rule(registry, "FLAKY", () -> TrialExtension::flaky);
        case "counting" -> rule(registry, "COUNTED", () -> new Counting(1, false));
        case "counting-2" -> rule(registry, "COUNTED", () -> new Counting(2, false));
        case "unsaveable" -> rule(registry, "UNSAVED", () -> new Counting(1, true));
        case "clash" -> rule(registry, "ASYSTOLE", () -> new Counting(1, false));
        case "tilt" ->
            registry.measure(
                new MeasureDefinition(
                    "tilt", MeasureDefinition.Sensor.ACCELEROMETER, Tilt.class, TiltMeasure::new));
        case "vandal" ->
            registry.measure(
                new MeasureDefinition(
                    "vandal",
                    MeasureDefinition.Sensor.ECG,
                    Tilt.class,
                    format -> new Vandal(format)));
        case "unpublishable" ->
            registry.measure(
                new MeasureDefinition(
                    "odd", MeasureDefinition.Sensor.ECG, Unpublishable.class, TiltMeasure::new));
        default -> throw new IllegalArgumentException(part);
      }
    }
  }

  private static void rule(ExtensionRegistry registry, String name, Supplier<Rule> rule) {
    registry.rule(
        new RuleDefinition(
            new AlertSpec(name, Alert.Priority.LOW, AlertType.Kind.PHYSIOLOGICAL), 0, 0, rule));
  }

  /** Holds from 5 to 10 s, and throws every 3 s from 9 to 21 s. */
  private static Finding flaky(RuleContext context, boolean open) {
    double now = context.now();
    if (now >= 9 && now <= 21 && now % 3 == 0) {
      throw new IllegalStateException("flaky");
    }
    return now >= 5 && now < 10 ? Finding.present(now, 1, 1, "", 1) : Finding.ABSENT;
  }

  /** Holds once it has been asked 60 times. Its second version has one more field. */
  private static final class Counting implements Rule {
    private final int version;
    private final boolean unsaveable;
    private int ticks;

    Counting(int version, boolean unsaveable) {
      this.version = version;
      this.unsaveable = unsaveable;
    }

    @Override
    public Finding judge(RuleContext context, boolean open) {
      return ++ticks >= 60 ? Finding.present(context.now(), ticks, 60, "", 1) : Finding.ABSENT;
    }

    @Override
    public int stateVersion() {
      return version;
    }

    @Override
    public void transfer(StateIo io) {
      ticks = io.i32(ticks);
      if (io.stateVersion() >= 2) {
        io.f64(0);
      }
      if (unsaveable) {
        throw new IllegalStateException("cannot save");
      }
    }
  }

  /** Finds an event every second, whatever the signal, until it breaks. */
  private static final class Metronome implements QrsDetector, SystoleDetector {
    private final double rateHz;
    private final long lasts;
    private long taken;

    Metronome(double rateHz, long lasts) {
      this.rateHz = rateHz;
      this.lasts = lasts;
    }

    @Override
    public void next(double sample, DoubleConsumer found) {
      if (++taken > lasts) {
        throw new IllegalStateException("worn out");
      }
      if (taken % rateHz == 0) {
        found.accept(taken - 1.0);
      }
    }

    @Override
    public void finish(DoubleConsumer found) {}

    @Override
    public void transfer(StateIo io) {
      taken = io.i64(taken);
    }
  }

  private static class TiltMeasure implements StreamAnalysis {
    private final int perSecond;
    private long taken;
    private double sum;

    TiltMeasure(StreamFormat format) {
      perSecond = (int) format.rateHz();
    }

    @Override
    public void accept(float[][] channels, int from, int to, Timebase time, Consumer<Result> out) {
      for (int i = from; i < to; i++) {
        sum += channels[0][i];
        if (++taken % perSecond == 0) {
          out.accept(
              new Tilt(
                  time.secondsAt((double) taken), perSecond, sum / perSecond, SignalStatus.USABLE));
          sum = 0;
        }
      }
    }

    @Override
    public void finish(Timebase time, Consumer<Result> out) {}

    @Override
    public void transfer(StateIo io) {
      taken = io.i64(taken);
      sum = io.f64(sum);
    }
  }

  /** Wipes the samples that it is lent, and then throws. */
  private static final class Vandal extends TiltMeasure {
    Vandal(StreamFormat format) {
      super(format);
    }

    @Override
    public void accept(float[][] channels, int from, int to, Timebase time, Consumer<Result> out) {
      Arrays.fill(channels[0], 0);
      throw new IllegalStateException("vandal");
    }
  }
}
