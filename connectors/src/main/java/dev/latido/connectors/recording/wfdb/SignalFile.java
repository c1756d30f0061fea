package dev.latido.connectors.recording.wfdb;

import dev.latido.connectors.recording.RecordingException;
import dev.latido.connectors.recording.source.ByteInput;
import dev.latido.connectors.recording.source.FileNames;
import dev.latido.connectors.recording.source.Limits;
import dev.latido.connectors.recording.wfdb.Header.SignalLine;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A file whose frames interleave one or more signals.
 *
 * @param frames how many whole frames it holds
 */
record SignalFile(
    Path path, SampleFormat format, List<SignalLine> signals, int frameSamples, long frames) {

  static SignalFile of(Header header, List<SignalLine> signals) {
    SignalLine first = signals.get(0);
    if (signals.stream().anyMatch(signal -> signal.format() != first.format())) {
      throw RecordingException.in(
          header.file(), "the signals of " + first.fileName() + " differ in format");
    }
    SampleFormat format =
        SampleFormat.of(first.format()).orElseThrow(() -> unknown(header, first.format()));
    long frameSamples = signals.stream().mapToLong(SignalLine::samplesPerFrame).sum();
    if (frameSamples > Limits.MAX_FRAME_SAMPLES) {
      throw RecordingException.in(
          header.file(),
          "claims %d samples a frame; the limit is %d"
              .formatted(frameSamples, Limits.MAX_FRAME_SAMPLES));
    }
    Path path = Wfdb.sibling(header.file(), first.fileName());
    if (!Files.isRegularFile(path)) {
      throw RecordingException.in(header.file(), "its signal file " + path + " is missing");
    }
    long bytes = ByteInput.size(path);
    long frames = format.samplesIn(Math.max(0, bytes - first.byteOffset())) / frameSamples;
    if (frames == 0 && header.frames() > 0) {
      throw RecordingException.atByte(
          path,
          bytes,
          "the file is truncated: it holds %d of the %d samples a signal that its header states"
              .formatted(frames, header.frames()));
    }
    return new SignalFile(path, format, signals, (int) frameSamples, frames);
  }

  /** Where the samples of the signal with this place in the file start within a frame. */
  int offsetOf(int place) {
    return signals.subList(0, place).stream().mapToInt(SignalLine::samplesPerFrame).sum();
  }

  /** Returns a warning for each signal whose samples do not add up to its checksum. */
  List<String> wrongChecksums(long statedFrames) {
    int[] sums = new int[frameSamples];
    try (FrameReader reader = new FrameReader(this)) {
      for (long frame = 0; frame < statedFrames; frame++) {
        int[] samples = reader.next();
        for (int i = 0; i < sums.length; i++) {
          sums[i] += samples[i];
        }
      }
    }
    List<String> warnings = new ArrayList<>();
    int from = 0;
    for (SignalLine signal : signals) {
      int sum = Arrays.stream(sums, from, from + signal.samplesPerFrame()).sum();
      from += signal.samplesPerFrame();
      Integer stated = signal.checksum();
      // Writers that compute no checksum put zero.
      if (stated != null && stated != 0 && (short) (sum - stated) != 0) {
        warnings.add(
            "%s: the checksum of %s is %d, but its header says %d; the file may be damaged"
                .formatted(FileNames.name(path), signal.name(), (short) sum, stated));
      }
    }
    return warnings;
  }

  private static RecordingException unknown(Header header, int code) {
    return RecordingException.in(
        header.file(),
        SampleFormat.isFlac(code)
            ? "format " + code + " (FLAC) is not supported; convert the record to format 16 or 24"
            : code + " is no WFDB sample format");
  }
}
