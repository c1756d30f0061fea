package dev.latido.pipeline.engine;

import dev.latido.dsp.alarm.AlertType;
import dev.latido.dsp.alarm.Evidence;
import dev.latido.dsp.alarm.PatientAlarms;
import dev.latido.dsp.signal.Result;
import dev.latido.pipeline.order.DeviceStream;
import dev.latido.schema.DeviceState;
import dev.latido.schema.Modality;
import dev.latido.schema.Topic;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Turns what the devices say of themselves into alerts, and holds back those that it explains. */
record DeviceAlerts(DeviceStates states, StreamSet streams) {
  private static final Map<DeviceState, AlertType> TYPES =
      new EnumMap<>(
          Map.of(
              DeviceState.NOT_WORN,
              AlertType.DEVICE_NOT_WORN,
              DeviceState.LEAD_OFF,
              AlertType.DEVICE_LEAD_OFF,
              DeviceState.CHARGING,
              AlertType.DEVICE_CHARGING));

  /** Streams of the {@code unreachable} modalities have stopped for want of a partition. */
  void report(
      PatientAlarms alarms, Set<Modality> unreachable, double seconds, Consumer<Result> out) {
    List<DeviceStates.Device> inUse =
        states.all().entrySet().stream()
            .filter(device -> !isReplaced(device.getKey()))
            .map(Map.Entry::getValue)
            .toList();
    TYPES.forEach(
        (state, type) ->
            alarms.report(
                type,
                inUse.stream().anyMatch(device -> device.state() == state),
                Evidence.NONE,
                seconds,
                out));
    OptionalDouble battery =
        inUse.stream()
            .mapToDouble(DeviceStates.Device::lowBatteryPercent)
            .filter(Double::isFinite)
            .min();
    alarms.report(
        AlertType.BATTERY_LOW,
        battery.isPresent(),
        Evidence.of(battery.orElse(Double.NaN), DeviceStates.LOW_BATTERY_PERCENT, "%", Double.NaN),
        seconds,
        out);
    alarms.explain(explained(unreachable), seconds, out);
    if (isAllOff()) {
      boolean showsMotion =
          streams.followed(Modality.ACCELEROMETER).order().isRunning()
              && !isOff(Modality.ACCELEROMETER);
      alarms.endPhysiological(showsMotion, seconds, out);
    }
  }

  /** Whether every device that showed the heart says that it is off the body. */
  boolean isAllOff() {
    if (states.all().isEmpty()) {
      return false;
    }
    List<AnalysedStream> heart =
        Stream.of(Modality.ECG, Modality.PPG)
            .map(streams::followed)
            .filter(one -> one.order().hasStarted())
            .toList();
    return heart.isEmpty()
        ? isOff(Modality.ACCELEROMETER)
        : heart.stream().allMatch(one -> states.isOff(one.order()));
  }

  /** Whether a device that is off the body still sends signal, which may prove it wrong. */
  boolean isAnyOffAndSending() {
    return streams.all().stream()
        .anyMatch(one -> one.order().isRunning() && states.isOff(one.order()));
  }

  /** The modalities whose stream has ended, in a partition that the job cannot read. */
  Set<Modality> unreachable(EngineOutput out) {
    Set<Modality> modalities = EnumSet.noneOf(Modality.class);
    for (AnalysedStream stream : streams.all()) {
      DeviceStream order = stream.order();
      if (stream.isFollowed()
          && !order.isRunning()
          && out.isUnreachable(Topic.of(order.modality()), order.partition())) {
        modalities.add(order.modality());
      }
    }
    return modalities;
  }

  private Set<AlertType> explained(Set<Modality> unreachable) {
    Set<AlertType> types = EnumSet.noneOf(AlertType.class);
    unreachable.forEach(modality -> types.add(AlertType.valueOf(modality + "_STREAM_STOPPED")));
    if (isOff(Modality.ECG)) {
      types.addAll(
          List.of(
              AlertType.ECG_SENSOR_OFF, AlertType.ECG_POOR_SIGNAL, AlertType.ECG_STREAM_STOPPED));
    }
    if (isOff(Modality.PPG)) {
      types.addAll(
          List.of(
              AlertType.PPG_SENSOR_OFF, AlertType.PPG_POOR_SIGNAL, AlertType.PPG_STREAM_STOPPED));
    }
    if (isOff(Modality.ACCELEROMETER)) {
      types.add(AlertType.ACCELEROMETER_STREAM_STOPPED);
    }
    if (streams.of(Modality.PPG).stream()
        .anyMatch(one -> states.isOff(one.order()) && !isReplaced(one.order().deviceId()))) {
      types.add(AlertType.OXIMETER_STREAM_STOPPED);
    }
    return types;
  }

  private boolean isOff(Modality modality) {
    return states.isOff(streams.followed(modality).order());
  }

  /** Whether other devices are followed for all that this one sent, and it is of no more use. */
  private boolean isReplaced(String deviceId) {
    List<AnalysedStream> own =
        streams.all().stream()
            .filter(one -> one.order().hasStarted() && one.order().deviceId().equals(deviceId))
            .toList();
    return !own.isEmpty() && own.stream().allMatch(this::hasSuccessor);
  }

  private boolean hasSuccessor(AnalysedStream old) {
    DeviceStream next = streams.followed(old.order().modality()).order();
    boolean idle = !old.order().isRunning() || states.isOff(old.order());
    // A watch is no successor to an oximeter.
    boolean alike = !old.is(Modality.PPG) || next.labels().equals(old.order().labels());
    return idle && !old.isFollowed() && next.isRunning() && alike;
  }
}
