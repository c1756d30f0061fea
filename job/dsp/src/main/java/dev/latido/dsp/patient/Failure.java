package dev.latido.dsp.patient;

import dev.latido.dsp.signal.Result;
import dev.latido.dsp.signal.StageFailure;
import java.util.List;
import java.util.function.Consumer;

/** A stage threw, and has been started afresh. The methods that fill a list report it so. */
public record Failure(double timeSeconds, RuntimeException cause) implements Result {
  static Consumer<Result> into(List<Result> found) {
    return result ->
        found.add(
            result instanceof StageFailure failure
                ? new Failure(failure.timeSeconds(), failure.cause())
                : result);
  }
}
