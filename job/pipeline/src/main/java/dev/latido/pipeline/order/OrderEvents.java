package dev.latido.pipeline.order;

import dev.latido.pipeline.input.Delivery;
import dev.latido.schema.RejectReason;

/** What is reported while a patient's chunks are put in order. */
public interface OrderEvents {
  void rejected(Delivery delivery, RejectReason reason, String detail);

  /** A chunk was dropped because its samples had come before. */
  void duplicate();

  /** Samples were given up for lost. */
  void gap();
}
