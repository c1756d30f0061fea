package dev.latido.dsp.motion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.latido.dsp.settings.Settings;
import dev.latido.dsp.signal.StreamFormat;
import dev.latido.dsp.signal.Timebase;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AccelerometerAnalysisTest {
  private final AccelerometerAnalysis analysis =
      new AccelerometerAnalysis(Settings.defaults(MotionSettings.class));
  private final List<MotionFrame> frames = new ArrayList<>();

  private static double tone(double hertz, double seconds) {
    return Math.sin(2 * Math.PI * hertz * seconds);
  }

  /** Feeds a whole stream of 6 s on one axis. */
  private void stream(double rateHz, double startSeconds, DoubleUnaryOperator g) {
    Timebase time = index -> startSeconds + index / rateHz;
    float[][] samples = new float[1][(int) Math.ceil(6 * rateHz)];
    for (int i = 0; i < samples[0].length; i++) {
      samples[0][i] = (float) g.applyAsDouble(time.secondsAt(i));
    }
    analysis.start(StreamFormat.of(rateHz, "X"));
    analysis.accept(samples, 0, samples[0].length, time, frame -> frames.add((MotionFrame) frame));
    analysis.finish(time, frame -> frames.add((MotionFrame) frame));
  }

  private double read(double seconds) {
    double[] axes = new double[3];
    analysis.ring().read(seconds, axes);
    return axes[0];
  }

  @ParameterizedTest
  @ValueSource(doubles = {25, 50, 130.1, 2000})
  void framesGiveTheRmsWithoutGravityEveryHalfSecond(double rateHz) {
    stream(rateHz, 100, t -> t > 105.3 ? Double.NaN : 1 + (t > 102 ? 0.4 * tone(2, t) : 0));

    assertThat(frames).hasSize(12);
    assertThat(frames.get(2).timeSeconds()).isCloseTo(101.5, within(1e-9));
    assertThat(frames.get(2).moving()).isFalse();
    assertThat(frames.get(8).moving()).isTrue();
    assertThat(frames.get(8).activityG()).isCloseTo(0.28f, within(0.02f));
    assertThat(frames.get(11).activityG()).isNaN();
    assertThat(frames.get(11).moving()).isFalse();
  }

  @Test
  void keepsMotionAtItsTimeAndDropsVibrationThatWouldAlias() {
    stream(400, 0, t -> tone(2, t) + tone(48, t));

    for (double t = 4; t < 5; t += 0.013) {
      assertThat(read(t)).isCloseTo(tone(2, t), within(0.03));
    }
  }

  @Test
  void timesThatItNoLongerOrNotYetHoldsAreMissing() {
    stream(50, 0, t -> 1);

    assertThat(read(5)).isEqualTo(1);
    assertThat(read(1)).isNaN();
    assertThat(read(7)).isNaN();
  }

  @Test
  void startsAgainAtAnEarlierTime() {
    stream(50, 1000, t -> 1);
    stream(100, -20, t -> 0.5);

    assertThat(read(1005)).isNaN();
    assertThat(read(-15)).isCloseTo(0.5, within(1e-6));
  }

  @Test
  void refusesAFourthAxis() {
    assertThatThrownBy(() -> analysis.start(StreamFormat.of(50, "X", "Y", "Z", "W")))
        .hasMessageContaining("1 to 3 axes");
  }
}
