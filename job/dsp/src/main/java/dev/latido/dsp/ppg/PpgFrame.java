package dev.latido.dsp.ppg;

import dev.latido.dsp.oximetry.Saturation;
import dev.latido.dsp.signal.Reading;
import dev.latido.dsp.signal.SignalFrame;
import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.state.StateIo;
import org.apiguardian.api.API;

/**
 * Half a second of PPG.
 *
 * @param status that of the best channel
 * @param quality that of the best channel, from 0 to 1
 * @param channelQualities from 0 to 1, in the order of the stream's channels
 * @param pulseRateBpm over the 8 s up to this frame
 * @param wave the cleaned pulse wave, systole up, evenly spaced over the frame
 */
@API(status = API.Status.STABLE)
public record PpgFrame(
    double timeSeconds,
    SignalStatus status,
    float quality,
    float[] channelQualities,
    Reading pulseRateBpm,
    float[] wave,
    Saturation saturation)
    implements SignalFrame {
  public static final PpgFrame BLANK =
      new PpgFrame(0, SignalStatus.MISSING, 0, new float[0], Reading.ABSENT, new float[0]);

  /** A frame of a stream that gives no saturation. */
  public PpgFrame(
      double timeSeconds,
      SignalStatus status,
      float quality,
      float[] channelQualities,
      Reading pulseRateBpm,
      float[] wave) {
    this(timeSeconds, status, quality, channelQualities, pulseRateBpm, wave, Saturation.ABSENT);
  }

  @Override
  public int samples() {
    return wave.length;
  }

  public PpgFrame transfer(StateIo io) {
    return new PpgFrame(
        io.f64(timeSeconds),
        io.choice(status),
        io.f32(quality),
        io.sized(channelQualities),
        pulseRateBpm.transfer(io),
        io.sized(wave),
        saturation.transfer(io));
  }
}
