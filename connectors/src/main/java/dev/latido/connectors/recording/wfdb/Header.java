package dev.latido.connectors.recording.wfdb;

import dev.latido.connectors.recording.source.Calibration;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A WFDB header file. It lists either signals or segments.
 *
 * @param frames the stated length, or 0 if the signal files give it
 * @param startedAt the base time and date as written, or empty
 */
record Header(
    Path file,
    double frameRateHz,
    long frames,
    String startedAt,
    List<SignalLine> signals,
    List<SegmentLine> segments) {

  /**
   * @param unit empty where the header leaves it to the default, mV
   */
  record SignalLine(
      String fileName,
      int format,
      int samplesPerFrame,
      int skewFrames,
      long byteOffset,
      Calibration calibration,
      String unit,
      int initialValue,
      @Nullable Integer checksum,
      String name) {

    /** A null signal holds a place and has no samples. */
    boolean isNull() {
      return format == 0 || fileName.equals("~");
    }
  }

  /** A segment named {@code ~} is a gap. */
  record SegmentLine(String name, long frames) {}
}
