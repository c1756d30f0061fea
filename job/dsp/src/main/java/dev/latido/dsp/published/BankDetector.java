package dev.latido.dsp.published;

import dev.latido.dsp.qrs.QrsDetector;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.systole.SystoleDetector;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/**
 * Runs a method on each band of a filter bank, and reports the events of the band with the highest
 * {@link Prominence}. A set band is a bank of one.
 */
public final class BankDetector implements QrsDetector, SystoleDetector {
  /** Another band takes over only when it is this much more prominent. */
  private static final double SWITCH_MARGIN = 0.1;

  /** In refractory periods: an event's wait, and the 70 ms by which two bands may differ on it. */
  private static final double HAND_OVER = 1.3;

  private final BandDetector[] bands;
  private final double[] latestEvents;
  private final double refractory;
  private final int learning;
  private long count;
  private int chosen;
  private double lastPosition = Double.NEGATIVE_INFINITY;
  private double lastSample;

  BankDetector(Source source, List<Band> bank, double filterSeconds, Supplier<Method> method) {
    double rateHz = source.rateHz();
    bands =
        bank.stream()
            .map(b -> new BandDetector(source, b.taps(filterSeconds, rateHz), method.get(), rateHz))
            .toArray(BandDetector[]::new);
    latestEvents = new double[bands.length];
    Arrays.fill(latestEvents, Double.NaN);
    refractory = BandDetector.REFRACTORY_SECONDS * rateHz;
    learning = (int) (Prominence.BLOCK_SECONDS * rateHz);
  }

  /** The place in the bank of the band now in use. */
  int chosenBand() {
    return chosen;
  }

  private double prominence() {
    return bands[chosen].prominence();
  }

  @Override
  public void next(double sample, DoubleConsumer found) {
    lastSample = sample;
    for (BandDetector band : bands) {
      band.add(sample);
    }
    if (++count % learning == 0) {
      choose();
      handOver(found);
    }
    if (count >= learning) {
      for (int band = 0; band < bands.length; band++) {
        search(band, found);
      }
    }
  }

  @Override
  public void finish(DoubleConsumer found) {
    BandDetector band = bands[chosen];
    for (int i = 0; i < band.delay(); i++) {
      band.add(lastSample);
    }
    search(chosen, found);
    report(band.takePeak(), found);
  }

  private void search(int band, DoubleConsumer found) {
    for (double at = bands[band].nextEvent(); !Double.isNaN(at); at = bands[band].nextEvent()) {
      latestEvents[band] = at;
      if (band == chosen) {
        report(at, found);
      }
    }
  }

  private void choose() {
    double needed = prominence() + (count > learning ? SWITCH_MARGIN : 0);
    for (int band = 0; band < bands.length; band++) {
      if (bands[band].prominence() > needed) {
        chosen = band;
        needed = prominence();
      }
    }
  }

  /** The new band may just have passed an event that the old one was about to report. */
  private void handOver(DoubleConsumer found) {
    if (latestEvents[chosen] > count - bands[chosen].delay() - HAND_OVER * refractory) {
      report(latestEvents[chosen], found);
    }
  }

  /** Drops an event from before the first sample, and one that the previous band has reported. */
  private void report(double position, DoubleConsumer found) {
    if (position >= 0 && position < count && position - lastPosition > refractory - 2) {
      lastPosition = position;
      found.accept(position);
    }
  }

  @Override
  public void transfer(StateIo io) {
    for (BandDetector band : bands) {
      band.transfer(io);
    }
    io.doubles(latestEvents);
    count = io.i64(count);
    chosen = io.i32(chosen);
    lastPosition = io.f64(lastPosition);
    lastSample = io.f64(lastSample);
  }
}
