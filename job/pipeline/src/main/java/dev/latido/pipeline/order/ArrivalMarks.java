package dev.latido.pipeline.order;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;

/** When, by arrival time, a stream reached its latest places on the timeline. */
final class ArrivalMarks implements Stateful {
  private static final int MARKS = 8;

  private final long[] arrivalMillis = new long[MARKS];
  private final double[] headSeconds = new double[MARKS];

  /** Chunks that arrive closer together than this share a mark. */
  private final long markMillis;

  private int count;

  ArrivalMarks(long waitMillis) {
    markMillis = waitMillis / 4;
  }

  void clear() {
    count = 0;
  }

  void mark(long nowMillis, double seconds) {
    // A shared mark takes the later arrival, so that no wait it starts is shorter than promised.
    if (count == 0 || nowMillis / markMillis != arrivalMillis[count - 1] / markMillis) {
      if (count == MARKS) {
        count--;
        System.arraycopy(arrivalMillis, 1, arrivalMillis, 0, count);
        System.arraycopy(headSeconds, 1, headSeconds, 0, count);
      }
      count++;
    }
    arrivalMillis[count - 1] = nowMillis;
    headSeconds[count - 1] = seconds;
  }

  /** When the stream reached {@code seconds}; never, if it has not. */
  long reachedMillis(double seconds) {
    long reached = StreamOrder.NEVER;
    for (int i = count - 1; i >= 0 && headSeconds[i] >= seconds; i--) {
      reached = arrivalMillis[i];
    }
    return reached;
  }

  @Override
  public void transfer(StateIo io) {
    io.longs(arrivalMillis);
    io.doubles(headSeconds);
    count = io.i32(count);
  }
}
