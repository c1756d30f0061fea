package dev.latido.dsp.motion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.latido.dsp.state.StateIo;
import org.junit.jupiter.api.Test;

class AccelerationRingTest {
  private final AccelerationRing ring = new AccelerationRing();

  @Test
  void savesOnlyWhatIsStillToBeRead() {
    put(0, 270);
    int whole = StateIo.save(ring).length;

    ring.forgetBefore(5);
    byte[] saved = StateIo.save(ring);
    AccelerationRing restored = StateIo.restore(saved, new AccelerationRing());

    assertThat(saved.length).isLessThan(whole / 4);
    assertThat(xAt(restored, 4.99)).isNaN();
    assertThat(xAt(restored, 5.01)).isCloseTo(250.5, within(1e-6));
    assertThat(xAt(restored, 5.37)).isCloseTo(268.5, within(1e-6));
  }

  @Test
  void aReaderThatIsFarAheadTakesNoLaterPointsAway() {
    put(0, 10);
    ring.forgetBefore(1000);
    put(10, 20);

    assertThat(xAt(ring, 0.21)).isCloseTo(10.5, within(1e-6));
  }

  @Test
  void startsAfreshWhenTheClockGoesFarBack() {
    put(1000, 1100);
    ring.forgetBefore(21);
    put(10, 20);

    assertThat(xAt(ring, 0.19)).isNaN();
    assertThat(xAt(ring, 0.21)).isCloseTo(10.5, within(1e-6));
  }

  /** Each point's x is its number. */
  private void put(int from, int to) {
    for (int point = from; point < to; point++) {
      ring.put(point, point, 0, 0, true);
    }
  }

  private static double xAt(AccelerationRing ring, double seconds) {
    double[] axes = new double[AccelerationRing.AXES];
    ring.read(seconds, axes);
    return axes[0];
  }
}
