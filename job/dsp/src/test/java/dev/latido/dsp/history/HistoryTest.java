package dev.latido.dsp.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.dsp.ecg.Beat;
import dev.latido.dsp.ecg.EcgFrame;
import dev.latido.dsp.ppg.PpgFrame;
import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.state.StateIo;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HistoryTest {
  @Test
  void keepsSixteenSecondsOfARhythmThatSpeedsUpThroughARestoreAtEachTick() {
    History history = new History();
    double[] times =
        IntStream.rangeClosed(1, 150).mapToDouble(i -> i <= 30 ? i : 30 + (i - 30) / 4.0).toArray();
    for (double time : times) {
      history.add(new Beat(time, time / 100, 1, Beat.Label.NORMAL, 1));
    }

    for (int second = 1; second <= 80; second++) {
      history.advanceTo(second);
      Beats beats = StateIo.restore(StateIo.save(history), new History()).beats();
      double now = second;
      double[] expected = Arrays.stream(times).filter(t -> t > now - 16 && t <= now).toArray();
      assertThat(IntStream.range(0, beats.size()).mapToDouble(beats::time).toArray())
          .containsExactly(expected);
      for (int i = 0; i < expected.length; i++) {
        assertThat(beats.interval(i)).isCloseTo(expected[i] / 100, within(1e-12));
      }
    }
  }

  @Test
  void makesRoomWhileItsRingIsWrapped() {
    History history = new History();
    for (int i = 1; i <= 150; i++) {
      double time = i <= 50 ? i : 50 + (i - 50) / 8.0;
      history.add(new Beat(time, 1, 1, Beat.Label.NORMAL, i));
      history.advanceTo(time);
    }

    Beats beats = history.beats();
    assertThat(IntStream.range(0, beats.size()).map(i -> (int) beats.amplitudeMillivolts(i)))
        .containsExactlyElementsOf(IntStream.rangeClosed(47, 150).boxed().toList());
    assertThat(beats.time(0)).isEqualTo(47);
  }

  @Test
  void keepsThePulseWaveOfAnyUnitWithinHalfAPercent() {
    float[] wave = {0, 1.003f, -1.999f, 3.1e-9f, -8.765e7f};
    History history = new History();
    history.add(new PpgFrame(0.5, SignalStatus.USABLE, 1, new float[] {1}, Reading.ABSENT, wave));
    history.advanceTo(0.5);

    float[] kept = StateIo.restore(StateIo.save(history), new History()).ppg().wave(8);

    assertThat(kept).hasSameSizeAs(wave);
    for (int i = 0; i < wave.length; i++) {
      assertThat(kept[i]).isCloseTo(wave[i], within(0.004f * Math.abs(wave[i])));
    }
  }

  @Test
  void theWaveGoesBackNoFurtherThanAHoleOrEightSeconds() {
    History history = new History();
    for (int frame = 1; frame <= 43; frame++) {
      if (frame != 41) {
        short[] microvolts = {(short) (1000 * (frame % 20))};
        history.add(new EcgFrame(frame / 2.0, SignalStatus.USABLE, 1, new float[] {1}, microvolts));
      }
    }

    history.advanceTo(19.5);
    assertThat(history.ecg().wave(1.5)).containsExactly(17, 18, 19);
    assertThat(history.ecg().wave(60)).hasSize(16).startsWith(4).endsWith(19);
    history.advanceTo(21.5);
    assertThat(history.ecg().wave(8)).containsExactly(2, 3);
    history.advanceTo(40);
    assertThat(history.ecg().wave(8)).isEmpty();
  }
}
