package dev.latido.dsp.extension;

import dev.latido.dsp.alarm.RuleDefinition;
import dev.latido.dsp.qrs.QrsDetector;
import dev.latido.dsp.settings.Setting;
import dev.latido.dsp.systole.SystoleDetector;
import java.util.function.Supplier;
import org.apiguardian.api.API;

/** What an {@link Extension} is given to add its parts to. Only Latido implements it. */
@API(status = API.Status.STABLE)
public sealed interface ExtensionRegistry permits Extensions.Registrations {
  /** Returns the extension's settings, as a record whose components have {@link Setting}. */
  <T extends Record> T settings(Class<T> type);

  /** Adds an alert rule. It is judged after the built-in ones. */
  void rule(RuleDefinition rule);

  /** Offers a detector, which {@code extensions.beat-detector=NAME} chooses. */
  void beatDetector(String name, Supplier<QrsDetector> detector);

  /** Offers a detector, which {@code extensions.pulse-detector=NAME} chooses. */
  void pulseDetector(String name, Supplier<SystoleDetector> detector);

  /** Adds a measure, with a topic of its own. */
  void measure(MeasureDefinition measure);
}
