package dev.latido.pipeline.engine;

import static java.util.Objects.requireNonNull;

import dev.latido.dsp.state.StateIo;
import dev.latido.dsp.state.Stateful;
import dev.latido.pipeline.order.DeviceStream;
import dev.latido.schema.DeviceState;
import dev.latido.schema.DeviceStatus;
import dev.latido.schema.Modality;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/** What each of a patient's devices has said of itself, by that device's clock. */
final class DeviceStates implements Stateful {
  private record Change(long micros, DeviceState state) {}

  /** One device. */
  static final class Device implements Stateful {
    /** Enough to tell, of a day's back-fill, what was worn. */
    private static final int MOST_CHANGES = 32;

    private static final double RECOVERED_BATTERY_PERCENT = 20;

    private final List<Change> changes = new ArrayList<>();
    private long latestMicros = Long.MIN_VALUE;
    private double batteryPercent = Double.NaN;
    private boolean batteryLow;
    private long heardMillis;

    DeviceState state() {
      return changes.isEmpty() ? DeviceState.WORN : changes.get(changes.size() - 1).state;
    }

    /** NaN unless it is low. */
    double lowBatteryPercent() {
      return batteryLow && state() != DeviceState.CHARGING ? batteryPercent : Double.NaN;
    }

    private DeviceState stateAt(long micros) {
      DeviceState state = DeviceState.WORN;
      for (Change change : changes) {
        state = change.micros <= micros ? change.state : state;
      }
      return state;
    }

    /** A repeat that is not the latest must not end a state that began before it. */
    private void note(long micros, DeviceState state) {
      if (stateAt(micros) != state || micros < latestMicros) {
        changes.removeIf(change -> change.micros == micros);
        changes.add(new Change(micros, state));
        if (micros < latestMicros && changes.stream().noneMatch(change -> change.micros > micros)) {
          changes.add(new Change(latestMicros, stateAt(micros - 1)));
        }
        changes.sort(Comparator.comparingLong(Change::micros));
        changes.subList(0, Math.max(0, changes.size() - MOST_CHANGES)).clear();
      }
      latestMicros = Math.max(latestMicros, micros);
    }

    @Override
    public void transfer(StateIo io) {
      io.items(
          changes,
          new Change(0, DeviceState.WORN),
          (change, to) -> new Change(to.i64(change.micros), to.choice(change.state)));
      latestMicros = io.i64(latestMicros);
      batteryPercent = io.f64(batteryPercent);
      batteryLow = io.bool(batteryLow);
      heardMillis = io.i64(heardMillis);
    }
  }

  static final double LOW_BATTERY_PERCENT = 15;

  /** As many as can have a stream. */
  private static final int MOST_DEVICES = 9;

  /** A status this far before the latest has a clock that was set back. */
  private static final long SET_BACK_MICROS = 2 * 86_400_000_000L;

  private final Map<String, Device> devices = new TreeMap<>();

  Map<String, Device> all() {
    return devices;
  }

  /**
   * Takes a status in.
   *
   * @param micros when it holds from, by the clock of the device's chunks
   * @param present whether it tells of the present, whatever came before with a later time
   */
  void note(DeviceStatus status, long micros, boolean present, long nowMillis) {
    Device device = devices.computeIfAbsent(status.getDeviceId(), id -> new Device());
    if (micros < device.latestMicros
        && (present || device.latestMicros - micros > SET_BACK_MICROS)) {
      device.changes.removeIf(change -> change.micros > micros);
      device.latestMicros = micros;
    }
    Double battery = status.getBatteryPercent();
    if (battery != null && micros >= device.latestMicros) {
      device.batteryPercent = battery;
      device.batteryLow =
          battery <= (device.batteryLow ? Device.RECOVERED_BATTERY_PERCENT : LOW_BATTERY_PERCENT);
    }
    device.note(micros, status.getState());
    device.heardMillis = nowMillis;
    if (devices.size() > MOST_DEVICES) {
      devices
          .values()
          .remove(
              Collections.min(devices.values(), Comparator.comparingLong(one -> one.heardMillis)));
    }
  }

  /** Takes a device to be worn from a moment on, whatever it said. */
  void overrule(String deviceId, long micros) {
    Device device = devices.get(deviceId);
    if (device != null) {
      device.note(Math.max(micros, device.latestMicros), DeviceState.WORN);
    }
  }

  /** Whether a stream's device was off the body at a moment, as far as that stream goes. */
  boolean isOffAt(DeviceStream stream, long micros) {
    Device device = devices.get(stream.deviceId());
    return device != null && blinds(device.stateAt(micros), stream.modality());
  }

  /** The same by the device's last word. */
  boolean isOff(DeviceStream stream) {
    return stream.hasStarted() && isOffAt(stream, Long.MAX_VALUE);
  }

  private static boolean blinds(DeviceState state, Modality modality) {
    return state == DeviceState.LEAD_OFF ? modality == Modality.ECG : state != DeviceState.WORN;
  }

  /** When the device that was heard longest ago last spoke, or never. */
  long earliestHeardMillis() {
    long earliest = Long.MAX_VALUE;
    for (Device device : devices.values()) {
      earliest = Math.min(earliest, device.heardMillis);
    }
    return earliest;
  }

  /** Forgets those last heard by {@code millis}, unless they still send signal. */
  void forgetUpTo(long millis, Predicate<String> sends, long nowMillis) {
    devices.forEach(
        (id, device) -> {
          if (device.heardMillis <= millis && sends.test(id)) {
            device.heardMillis = nowMillis;
          }
        });
    devices.values().removeIf(device -> device.heardMillis <= millis);
  }

  @Override
  public void transfer(StateIo io) {
    io.items(
        new ArrayList<>(devices.keySet()),
        "",
        (saved, to) -> {
          String id = to.text(saved);
          (to.isRestoring()
                  ? devices.computeIfAbsent(id, any -> new Device())
                  : requireNonNull(devices.get(id)))
              .transfer(to);
          return id;
        });
  }
}
