package dev.latido.dsp.signal;

/**
 * A summary of the half second of one stream that ends at {@link #timeSeconds}. Frame k, from 1,
 * ends at sample index {@code k * SECONDS * rateHz}, whatever the signal holds. It is emitted after
 * every beat or pulse up to its time, so it also says how far the stream is settled.
 */
public interface Frame extends Result {
  double SECONDS = 0.5;
}
