package dev.latido.dsp.alarm;

import java.util.function.Supplier;
import org.apiguardian.api.API;

/**
 * A rule, and the alert that it raises.
 *
 * @param raiseAfterSeconds how long the condition must hold before the alert is raised
 * @param clearAfterSeconds how long it must be gone before the alert is cleared
 * @param rule makes the rule for one patient. One without state may be shared by all
 */
@API(status = API.Status.STABLE)
public record RuleDefinition(
    AlertSpec alert, double raiseAfterSeconds, double clearAfterSeconds, Supplier<Rule> rule) {}
