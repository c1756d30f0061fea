package dev.latido.pipeline.aggregate;

import dev.latido.pipeline.state.ValueSerializer;

/** Serializes a cohort's window. */
public final class CohortSerializer extends ValueSerializer<CohortWindow> {
  private static final long serialVersionUID = 1;

  public CohortSerializer() {
    super(CohortWindow.class);
  }

  @Override
  public CohortWindow createInstance() {
    return new CohortWindow("", 0, 1);
  }
}
