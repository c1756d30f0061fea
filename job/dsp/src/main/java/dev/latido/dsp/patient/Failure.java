package dev.latido.dsp.patient;

import dev.latido.dsp.signal.Result;

/** A stage threw, and has been started afresh. */
public record Failure(double timeSeconds, RuntimeException cause) implements Result {}
