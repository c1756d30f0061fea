package dev.latido.schema;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import org.apiguardian.api.API;

/** What the job accepts in a chunk of one modality. */
@API(status = API.Status.STABLE)
public record ChunkLimits(double lowestRateHz, double highestRateHz, int mostChannels) {
  /** Under Kafka's default limit of 1 MiB a record. */
  public static final int MOST_BYTES = 1_000_000;

  public static final int LONGEST_SECONDS = 60;
  public static final int LONGEST_ID_BYTES = 256;
  public static final int LONGEST_LABEL_BYTES = 64;

  /** Far above any converter's range, and low enough that squares and their sums stay finite. */
  public static final double LARGEST_VALUE = 1e12;

  /** The start of the year 10000. */
  private static final long LATEST_EPOCH_SECOND = 253_402_300_800L;

  private static final ChunkLimits ECG = new ChunkLimits(100, 2000, 16);
  private static final ChunkLimits PPG = new ChunkLimits(20, 1000, 8);
  private static final ChunkLimits ACCELEROMETER = new ChunkLimits(5, 2000, 3);

  public static ChunkLimits of(Modality modality) {
    return switch (modality) {
      case ECG -> ECG;
      case PPG -> PPG;
      case ACCELEROMETER -> ACCELEROMETER;
    };
  }

  public boolean allowsRate(double rateHz) {
    return rateHz >= lowestRateHz && rateHz <= highestRateHz;
  }

  /** Refuses a chunk that the job cannot analyse. */
  public static void check(SampleChunk chunk) throws BadRecordException {
    checkPatientId(chunk.getPatientId());
    ChunkLimits limits = of(chunk.getModality());
    if (!limits.allowsRate(chunk.getSampleRateHz())) {
      throw new BadRecordException(
          RejectReason.WRONG_RATE,
          "sample_rate_hz is %s, but %s needs %s to %s"
              .formatted(
                  chunk.getSampleRateHz(),
                  chunk.getModality(),
                  (int) limits.lowestRateHz,
                  (int) limits.highestRateHz));
    }
    checkTime("start_time", chunk.getStartTime());
    int channels = chunk.getChannels().size();
    if (channels < 1 || channels > limits.mostChannels) {
      throw new BadRecordException(
          RejectReason.BAD_CHANNELS,
          "there are %s channels, but %s needs 1 to %s"
              .formatted(channels, chunk.getModality(), limits.mostChannels));
    }
    checkLengths(chunk);
    for (int c = 0; c < channels; c++) {
      checkValues(chunk.getChannels().get(c), c, chunk.getEncoding());
    }
  }

  /** Refuses a device's status that the job cannot use. */
  public static void check(DeviceStatus status) throws BadRecordException {
    checkPatientId(status.getPatientId());
    checkTime("time", status.getTime());
    if (status.getDeviceId().getBytes(StandardCharsets.UTF_8).length > LONGEST_ID_BYTES) {
      throw new BadRecordException(
          RejectReason.TOO_LARGE, "device_id has more than " + LONGEST_ID_BYTES + " bytes");
    }
    Double battery = status.getBatteryPercent();
    if (battery != null && !(battery >= 0 && battery <= 100)) {
      throw new BadRecordException(
          RejectReason.BAD_VALUE, "battery_percent is " + battery + "; use 0 to 100");
    }
  }

  /** Refuses an acknowledgement that names nobody, or is too long to keep. */
  public static void check(Acknowledgement given) throws BadRecordException {
    checkPatientId(given.getPatientId());
    if (given.getBy().isBlank() || given.getBy().length() > 200) {
      throw new BadRecordException(
          RejectReason.BAD_VALUE, "by must name a person in 1 to 200 characters");
    }
    if (given.getIncidentId().length() > 200
        || (given.getNote() != null && given.getNote().length() > 2000)) {
      throw new BadRecordException(
          RejectReason.TOO_LARGE, "incident_id may have 200 characters, and note 2000");
    }
  }

  private static void checkTime(String field, Instant time) throws BadRecordException {
    if (Math.abs(time.getEpochSecond()) >= LATEST_EPOCH_SECOND) {
      throw new BadRecordException(
          RejectReason.BAD_TIME, field + " is no date; it must be in microseconds since 1970");
    }
  }

  /** Refuses an id that cannot be a patient's key. */
  public static void checkPatientId(String id) throws BadRecordException {
    if (id.isBlank() || id.getBytes(StandardCharsets.UTF_8).length > LONGEST_ID_BYTES) {
      throw new BadRecordException(
          RejectReason.BAD_ID, "patient_id must hold 1 to " + LONGEST_ID_BYTES + " bytes of text");
    }
  }

  private static void checkLengths(SampleChunk chunk) throws BadRecordException {
    int bytes = chunk.getChannels().get(0).getSamples().remaining();
    for (Channel channel : chunk.getChannels()) {
      if (channel.getSamples().remaining() != bytes) {
        throw new BadRecordException(
            RejectReason.RAGGED_CHANNELS,
            "one channel has %s bytes of samples and another has %s"
                .formatted(bytes, channel.getSamples().remaining()));
      }
    }
    if (bytes == 0 || bytes % Samples.bytesPerSample(chunk.getEncoding()) != 0) {
      throw new BadRecordException(
          RejectReason.BAD_CHANNELS,
          "%s bytes are not one or more whole %s samples".formatted(bytes, chunk.getEncoding()));
    }
    double seconds = Samples.count(chunk) / chunk.getSampleRateHz();
    if (seconds > LONGEST_SECONDS) {
      throw new BadRecordException(
          RejectReason.TOO_LARGE,
          "the chunk lasts %s s; the limit is %s s".formatted(Math.ceil(seconds), LONGEST_SECONDS));
    }
  }

  private static void checkValues(Channel channel, int index, SampleEncoding encoding)
      throws BadRecordException {
    double scale = channel.getScale();
    if (scale == 0 || !Double.isFinite(scale) || !Double.isFinite(channel.getOffset())) {
      throw new BadRecordException(
          RejectReason.BAD_VALUE,
          "channel " + (index + 1) + " needs a finite offset, and a finite scale that is not zero");
    }
    double room = (LARGEST_VALUE - Math.abs(channel.getOffset())) / Math.abs(scale);
    boolean everyIntegerFits =
        encoding == SampleEncoding.INT16
            ? room > Short.MAX_VALUE
            : encoding == SampleEncoding.INT32 && room > Integer.MAX_VALUE;
    if (everyIntegerFits) {
      return;
    }
    ByteBuffer packed = channel.getSamples().slice().order(ByteOrder.LITTLE_ENDIAN);
    while (packed.hasRemaining()) {
      // Math.abs leaves the lowest int negative, so that a missing sample passes.
      double size =
          switch (encoding) {
            case INT16 -> Math.abs(packed.getShort() << 16) >> 16;
            case INT32 -> Math.abs(packed.getInt());
            case FLOAT32 -> Math.abs(packed.getFloat());
          };
      if ((size >= 0 && size > room) || Double.isInfinite(size)) {
        throw new BadRecordException(
            RejectReason.BAD_VALUE,
            "channel " + (index + 1) + " holds a value that is infinite or beyond 1e12");
      }
    }
  }
}
