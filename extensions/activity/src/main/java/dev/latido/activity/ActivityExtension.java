package dev.latido.activity;

import dev.latido.dsp.alarm.RuleDefinition;
import dev.latido.dsp.extension.Extension;
import dev.latido.dsp.extension.ExtensionRegistry;
import dev.latido.dsp.extension.MeasureDefinition;
import org.apiguardian.api.API;

/** Adds the topic {@code activity}, and the alerts FALL and STILL_AFTER_FALL. */
@API(status = API.Status.INTERNAL)
public final class ActivityExtension implements Extension {
  @Override
  public String name() {
    return "activity";
  }

  @Override
  public void register(ExtensionRegistry registry) {
    FallModel model = FallModel.read();
    registry.measure(
        new MeasureDefinition(
            "activity",
            MeasureDefinition.Sensor.ACCELEROMETER,
            Activity.class,
            format -> new ActivityAnalysis(format, model::isFall)));
    registry.rule(new RuleDefinition(FallRule.ALERT, 0, 0, FallRule::new));
    registry.rule(new RuleDefinition(StillAfterFallRule.ALERT, 0, 0, StillAfterFallRule::new));
  }
}
