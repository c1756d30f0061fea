package dev.latido.connectors.recording.source;

import dev.latido.connectors.recording.RecordingException;

/** The sizes above which a file is refused, before anything is allocated for it. */
public final class Limits {
  public static final int MAX_CHANNELS = 4096;
  public static final int MAX_RATE_HZ = 50_000;
  public static final int MAX_DAYS = 366;
  public static final int MAX_LINE_CHARS = 1 << 20;

  /** Of a WFDB record's segments, and of the stretches between a text file's gaps. */
  public static final int MAX_SEGMENTS = 200_000;

  /** In one WFDB frame or EDF data record, over all channels. */
  public static final int MAX_FRAME_SAMPLES = 8_000_000;

  private Limits() {}

  public static void checkDuration(Object file, double seconds) {
    if (!(seconds <= MAX_DAYS * 86_400.0)) {
      throw RecordingException.in(
          file,
          "claims to last %s days; the limit is %d"
              .formatted(Numbers.shown(seconds / 86_400), MAX_DAYS));
    }
  }
}
