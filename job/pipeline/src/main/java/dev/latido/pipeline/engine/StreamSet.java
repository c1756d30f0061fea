package dev.latido.pipeline.engine;

import dev.latido.dsp.patient.AnalysisSettings;
import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.pipeline.input.Profile;
import dev.latido.pipeline.order.DeviceStream;
import dev.latido.pipeline.order.Modalities;
import dev.latido.pipeline.order.OrderEvents;
import dev.latido.pipeline.order.PatientStreams;
import dev.latido.pipeline.order.ReceivedChunk;
import dev.latido.schema.Modality;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A patient's streams: the chunks that wait, and the analysis of each. */
final class StreamSet implements Stateful {
  private static final int MOST_DEVICES = 3;

  private final AnalysisSettings settings;
  private final PatientStreams order;
  private final List<AnalysedStream> streams = new ArrayList<>();
  private Profile profile = Profile.NONE;

  StreamSet(EngineSettings settings) {
    this.settings = settings.analysis();
    order = new PatientStreams(settings.order(), settings.live(), MOST_DEVICES);
    addAnalyses();
  }

  PatientStreams order() {
    return order;
  }

  List<AnalysedStream> all() {
    return streams;
  }

  List<AnalysedStream> of(Modality modality) {
    return streams.stream().filter(stream -> stream.is(modality)).toList();
  }

  AnalysedStream followed(Modality modality) {
    return of(modality).stream().filter(AnalysedStream::isFollowed).findAny().orElseThrow();
  }

  void receive(ReceivedChunk chunk, OrderEvents events) {
    order.receive(chunk, events);
    addAnalyses();
  }

  private void addAnalyses() {
    List<DeviceStream> ordered = order.all();
    for (int i = 0; streams.size() < ordered.size(); i++) {
      if (i == streams.size() || streams.get(i).order() != ordered.get(i)) {
        streams.add(i, new AnalysedStream(ordered.get(i), settings));
        streams.get(i).track().calibrate(profile.curve());
      }
    }
  }

  /** Takes the parts of a profile that are not saved with the streams. */
  void adopt(Profile newProfile) {
    profile = newProfile;
    order.expectIntermittent(profile.silentAfter() != null);
    streams.forEach(stream -> stream.track().calibrate(profile.curve()));
  }

  /**
   * Gives each PPG its own device's accelerometer. One that has an id to itself is taken to sit
   * beside the PPG, if the patient has only one.
   */
  void linkAccelerometers() {
    List<AnalysedStream> ppgs = started(Modality.PPG);
    List<AnalysedStream> accelerometers = started(Modality.ACCELEROMETER);
    for (AnalysedStream ppg : ppgs) {
      Stream<AnalysedStream> own = accelerometers.stream().filter(one -> isOneDevice(one, ppg));
      Stream<AnalysedStream> alone =
          accelerometers.stream()
              .filter(
                  one ->
                      ppgs.size() == 1
                          && one.isFollowed()
                          && started(Modality.ECG).stream()
                              .noneMatch(ecg -> isOneDevice(one, ecg)));
      ppg.cleanWith(Stream.concat(own, alone).findFirst().orElse(null));
    }
  }

  boolean hasStarted() {
    return streams.stream().anyMatch(stream -> stream.order().hasStarted());
  }

  private List<AnalysedStream> started(Modality modality) {
    return of(modality).stream().filter(stream -> stream.order().hasStarted()).toList();
  }

  private static boolean isOneDevice(AnalysedStream one, AnalysedStream other) {
    return one.order().deviceId().equals(other.order().deviceId());
  }

  /** The furthest that any stream has been analysed. */
  double furthestSeconds() {
    double furthest = order.beginSeconds();
    for (AnalysedStream stream : streams) {
      furthest = Math.max(furthest, stream.feeder().positionSeconds());
    }
    return furthest;
  }

  @Override
  public void transfer(StateIo io) {
    order.transfer(io);
    addAnalyses();
    if (io.version() == 1) {
      for (Modality modality : List.of(Modality.ACCELEROMETER, Modality.ECG, Modality.PPG)) {
        followed(modality).track().transfer(io);
      }
      Modalities.transfer(io, modality -> followed(modality).feeder().transfer(io));
    } else {
      streams.forEach(stream -> stream.transfer(io));
    }
    if (io.isRestoring()) {
      linkAccelerometers();
    }
  }
}
