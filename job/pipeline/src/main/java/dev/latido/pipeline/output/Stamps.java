package dev.latido.pipeline.output;

import dev.latido.schema.Modality;
import java.util.List;

/** What a result that combines streams needs to know of them. An epoch is timeline zero. */
public interface Stamps {
  long epochMicros(Modality modality);

  /** By the clock that stamps vitals and alerts. */
  long epochMicros();

  /** The patient's first epoch, which no later jump of a clock changes. */
  long originMicros();

  List<String> labels(Modality modality);

  /** Whether the signal is being uploaded late. */
  boolean isDelayed();
}
