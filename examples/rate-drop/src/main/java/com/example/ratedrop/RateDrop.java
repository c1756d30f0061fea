package com.example.ratedrop;

import dev.latido.dsp.alarm.Alert;
import dev.latido.dsp.alarm.AlertSpec;
import dev.latido.dsp.alarm.AlertType;
import dev.latido.dsp.alarm.Finding;
import dev.latido.dsp.alarm.Rule;
import dev.latido.dsp.alarm.RuleContext;
import dev.latido.dsp.alarm.RuleDefinition;
import dev.latido.dsp.extension.Extension;
import dev.latido.dsp.extension.ExtensionRegistry;
import dev.latido.dsp.settings.Setting;
import dev.latido.dsp.state.StateIo;

/** Raises RATE_DROP when the heart rate falls well under the patient's own recent rate. */
public final class RateDrop implements Extension {
  record Limits(@Setting(value = "30", min = 5, max = 90, doc = "The fall.") double percent) {}

  @Override
  public String name() {
    return "rate-drop";
  }

  @Override
  public void register(ExtensionRegistry registry) {
    double share = 1 - registry.settings(Limits.class).percent() / 100;
    AlertSpec alert = new AlertSpec("RATE_DROP", Alert.Priority.LOW, AlertType.Kind.PHYSIOLOGICAL);
    registry.rule(new RuleDefinition(alert, 4, 10, () -> rule(share)));
  }

  private static Rule rule(double share) {
    return new Rule() {
      private double usualBpm;

      @Override
      public Finding judge(RuleContext context, boolean open) {
        var vitals = context.vitals();
        if (vitals == null || !vitals.heartRateBpm().isPresent()) {
          return Finding.UNKNOWN;
        }
        double bpm = vitals.heartRateBpm().value();
        usualBpm = usualBpm == 0 ? bpm : usualBpm + (bpm - usualBpm) / 150;
        return bpm < share * usualBpm
            ? Finding.present(context.now(), bpm, share * usualBpm, "/min", Double.NaN)
            : Finding.ABSENT;
      }

      @Override
      public void transfer(StateIo io) {
        usualBpm = io.f64(usualBpm);
      }
    };
  }
}
