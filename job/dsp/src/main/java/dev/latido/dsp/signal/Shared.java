package dev.latido.dsp.signal;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Immutable things, such as filter coefficients, that every patient with the same parameters
 * shares. Devices choose their own rates, so the number kept is bounded.
 */
public final class Shared<K, V> {
  private static final int MOST_KEPT = 1024;

  private final Map<K, V> kept = new ConcurrentHashMap<>();
  private final Function<K, V> make;

  public Shared(Function<K, V> make) {
    this.make = make;
  }

  public V get(K key) {
    V value = kept.get(key);
    if (value == null) {
      if (kept.size() >= MOST_KEPT) {
        kept.clear();
      }
      value = make.apply(key);
      kept.put(key, value);
    }
    return value;
  }
}
