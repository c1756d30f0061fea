package dev.latido.dsp.ecg;

import dev.latido.dsp.signal.SignalFrame;
import dev.latido.dsp.signal.SignalStatus;
import dev.latido.dsp.state.StateIo;
import org.apiguardian.api.API;

/**
 * Half a second of ECG.
 *
 * @param status that of the best lead
 * @param quality that of the best lead, from 0 to 1
 * @param leadQualities from 0 to 1, in the order of the stream's channels
 * @param waveMicrovolts the best lead without its baseline, evenly spaced over the frame
 * @param onHeart whether the stream has shown a beating heart, and no sign since of coming off it
 */
@API(status = API.Status.STABLE)
public record EcgFrame(
    double timeSeconds,
    SignalStatus status,
    float quality,
    float[] leadQualities,
    short[] waveMicrovolts,
    boolean onHeart)
    implements SignalFrame {
  public static final EcgFrame BLANK =
      new EcgFrame(0, SignalStatus.MISSING, 0, new float[0], new short[0]);

  /** A frame of an ECG that is known to be on a heart. */
  public EcgFrame(
      double timeSeconds,
      SignalStatus status,
      float quality,
      float[] leadQualities,
      short[] waveMicrovolts) {
    this(timeSeconds, status, quality, leadQualities, waveMicrovolts, true);
  }

  @Override
  public int samples() {
    return waveMicrovolts.length;
  }

  public EcgFrame transfer(StateIo io) {
    return new EcgFrame(
        io.f64(timeSeconds),
        io.choice(status),
        io.f32(quality),
        io.sized(leadQualities),
        io.sized(waveMicrovolts),
        io.version() < 2 || io.bool(onHeart));
  }
}
