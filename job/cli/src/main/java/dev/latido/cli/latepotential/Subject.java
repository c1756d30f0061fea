package dev.latido.cli.latepotential;

import dev.latido.dsp.latepotential.AveragedBeat;
import dev.latido.dsp.latepotential.LatePotentialStudy;
import dev.latido.dsp.latepotential.LatePotentialStudy.Filter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One recording's studies.
 *
 * @param rows in order of time, with at least one for each filter
 * @param average that of the last study; null if the rate was too low to make one
 */
record Subject(String patientId, List<LatePotentialStudy> rows, @Nullable AveragedBeat average) {
  LatePotentialStudy last(Filter filter) {
    return rows.stream().filter(row -> row.filter() == filter).reduce((a, b) -> b).orElseThrow();
  }
}
