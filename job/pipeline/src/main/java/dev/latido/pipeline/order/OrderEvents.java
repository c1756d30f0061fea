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

  /** A chunk falls in a gap that its stream has gone on from. By default it is rejected. */
  default void backfill(Delivery delivery) {
    rejected(delivery, RejectReason.TOO_LATE, "the stream had gone on without this chunk");
  }

  /** A stream's stamps have long failed to say where its samples belong. */
  default void badStamps() {}
}
