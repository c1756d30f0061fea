package dev.latido.pipeline.patient;

import dev.latido.connectors.message.OutputMessage;
import dev.latido.dsp.alarm.Alert;
import dev.latido.pipeline.aggregate.CohortWindow;
import dev.latido.pipeline.input.Delivery;
import dev.latido.schema.RejectReason;

/** For running a session outside the job. It keeps nothing, and lets a stage's failure through. */
public class DiscardingOutput implements PatientOutput {
  @Override
  public void failed(RuntimeException cause) {
    throw cause;
  }

  @Override
  public void result(OutputMessage message) {}

  @Override
  public void alert(Alert alert, OutputMessage message) {}

  @Override
  public void cohort(CohortWindow change) {}

  @Override
  public void rejected(Delivery delivery, RejectReason reason, String detail) {}

  @Override
  public void duplicate() {}

  @Override
  public void gap() {}
}
