package dev.latido.dsp.patient;

import static java.util.Objects.requireNonNull;

import dev.latido.dsp.alarm.Cue;
import dev.latido.dsp.extension.Extensions;
import dev.latido.dsp.extension.MeasureDefinition;
import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StageFailure;
import dev.latido.dsp.signal.Timebase;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apiguardian.api.API;

/** The extensions' measures that read one stream, each on a track of its own. */
@API(status = API.Status.INTERNAL)
public final class MeasureTracks implements Stateful {
  private final Track main;
  private final List<MeasureDefinition> definitions;
  private final Map<String, Track> tracks = new LinkedHashMap<>();

  /** They follow the stream of {@code main}. */
  MeasureTracks(Track main, Extensions extensions, MeasureDefinition.Sensor sensor) {
    this.main = main;
    definitions = extensions.measures().stream().filter(one -> one.sensor() == sensor).toList();
    for (MeasureDefinition measure : definitions) {
      tracks.put(
          measure.topic(),
          new Track(measure.topic(), (format, failed) -> measure.analysis().apply(format)));
    }
  }

  /**
   * Takes the samples that the main track takes next.
   *
   * @param channels gives them anew for each measure, which so cannot spoil them for another
   */
  public void take(Supplier<float[][]> channels, int count, Timebase time, Consumer<Result> out) {
    for (MeasureDefinition measure : definitions) {
      Track track = requireNonNull(tracks.get(measure.topic()));
      if (!track.isRunning()) {
        track.join(main);
      }
      track.take(channels.get(), count, time, labelled(measure, out));
    }
  }

  public void end(Timebase time, Consumer<Result> out) {
    for (MeasureDefinition measure : definitions) {
      requireNonNull(tracks.get(measure.topic())).end(time, labelled(measure, out));
    }
  }

  private static Consumer<Result> labelled(MeasureDefinition measure, Consumer<Result> out) {
    return result ->
        out.accept(
            result instanceof StageFailure || result instanceof Cue
                ? result
                : new Measurement(measure.topic(), measure.result().cast(result)));
  }

  @Override
  public void transfer(StateIo io) {
    if (io.version() > 1) {
      // A track keeps its measure's faults to itself, so one here is the job's own.
      io.sections(
          tracks.keySet(),
          tracks::get,
          (name, cause) -> {
            throw cause;
          });
    }
  }
}
