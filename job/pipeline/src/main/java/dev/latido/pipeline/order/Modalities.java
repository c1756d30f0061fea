package dev.latido.pipeline.order;

import dev.latido.dsp.state.StateIo;
import dev.latido.schema.Modality;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/** Saves what is kept for each modality under the modality's id, so that more can be added. */
@API(status = API.Status.INTERNAL)
public final class Modalities {
  private static final List<Modality> OF_FIRST_LAYOUT =
      List.of(Modality.ECG, Modality.PPG, Modality.ACCELEROMETER);

  private Modalities() {}

  /** Calls {@code move} for each modality that is saved. */
  public static void transfer(StateIo io, Consumer<Modality> move) {
    if (io.version() == 1) {
      OF_FIRST_LAYOUT.forEach(move);
      return;
    }
    io.items(
        new ArrayList<>(List.of(Modality.values())),
        Modality.ECG,
        (saved, to) -> {
          Modality modality = to.choice(saved);
          move.accept(modality);
          return modality;
        });
  }
}
