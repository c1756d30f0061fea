package dev.latido.activity;

import dev.latido.connectors.recording.Recordings;
import dev.latido.simulator.Episode;
import dev.latido.simulator.RealRecordings;
import dev.latido.simulator.Scenario;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * Writes the features of every impact in the public recordings, for training/train.py. Each
 * recording is also read as other sensors and other bodies might have given it.
 */
class FallTableTest {
  private static final List<String> TRIALS = List.of("sisfall", "umafall", "wedafall");
  private static final List<String> EXERCISE = List.of("bami", "spc2015", "jarchi");
  private static final int VARIED_COPIES = 12;
  private static final int TWISTED_COPIES = 4;

  /** Simulated arms that flail and stop dead, which no recording has. */
  private static final int FLAILERS = 10;

  private final Random random = new Random(1);

  @Test
  @EnabledIfSystemProperty(named = "latido.table", matches = ".+")
  void write() throws IOException {
    try (Writer table = Files.newBufferedWriter(Path.of(System.getProperty("latido.table")))) {
      for (String set : TRIALS) {
        Path folder = RealRecordings.find(set).orElseThrow();
        List<String> labels = Files.readAllLines(folder.resolve("labels.csv"));
        for (String label : labels.subList(1, labels.size())) {
          writeCopies(
              table, set + "," + label, Wave.read(folder.resolve(label.split(",")[0] + ".hea")));
        }
      }
      for (String set : EXERCISE) {
        for (Path header : Recordings.find(List.of(RealRecordings.find(set).orElseThrow()))) {
          String name = header.getFileName().toString();
          if (name.endsWith(".hea")) {
            String subject = set.equals("jarchi") ? name.split("_")[0] : name;
            writeCopies(
                table,
                String.join(",", set, name, subject, "exercise", "false"),
                Wave.read(header));
          }
        }
      }
      for (int seed = 0; seed < FLAILERS; seed++) {
        Scenario flails =
            Scenario.seeded(100 + seed)
                .with(Episode.armMotion(2, 5, random.nextDouble(0.4, 1.2)).every(12));
        writeCopies(
            table, "simulator,%d,%d,exercise,false".formatted(seed, seed), Wave.of(flails, 60));
      }
    }
  }

  private void writeCopies(Writer table, String label, Wave wave) throws IOException {
    writeRows(table, label + ",plain", wave);
    writeRows(table, label + ",2g", wave.clipped(2));
    writeRows(table, label + ",4g", wave.turned(random).clipped(4));
    writeRows(table, label + ",20Hz", wave.sampledAt(20));
    for (int copy = 0; copy < VARIED_COPIES; copy++) {
      Wave varied = varied(wave).turned(random);
      writeRows(table, label + ",varied" + copy, copy % 4 == 0 ? varied.clipped(2) : varied);
    }
    if (label.endsWith("false") && (label.startsWith("wedafall") || label.contains("exercise"))) {
      for (int copy = 0; copy < TWISTED_COPIES; copy++) {
        writeRows(table, label + ",twisted" + copy, twisted(varied(wave).turned(random)));
      }
    }
  }

  /** Softer or harder, slower or quicker, restless, and on a sensor that is a little off. */
  private Wave varied(Wave wave) {
    double force = random.nextDouble(0.6, 1.25);
    double restlessG = random.nextDouble(0.05);
    float[][] axes = new float[3][];
    for (int axis = 0; axis < 3; axis++) {
      float[] samples = wave.axes()[axis];
      float[] posture = smoothed(samples, 0.4 * wave.rateHz());
      float[] white = new float[samples.length];
      for (int i = 0; i < white.length; i++) {
        white[i] = (float) (random.nextGaussian() * Math.sqrt(0.4 * wave.rateHz()));
      }
      float[] restless = smoothed(white, 0.12 * wave.rateHz());
      double gain = random.nextDouble(0.95, 1.05);
      double offset = 0.03 * random.nextGaussian();
      axes[axis] = new float[samples.length];
      for (int i = 0; i < samples.length; i++) {
        double g = posture[i] + force * (samples[i] - posture[i]) + restlessG * restless[i];
        axes[axis][i] = (float) (gain * g + offset);
      }
    }
    return new Wave(Math.max(20, wave.rateHz() * random.nextDouble(0.75, 1.2)), axes);
  }

  /** A wrist may turn at any knock, so each peak with none higher within 3 s ends a quick turn. */
  private Wave twisted(Wave wave) {
    float[][] axes = wave.axes();
    double[] power = new double[axes[0].length];
    Arrays.setAll(
        power, i -> axes[0][i] * axes[0][i] + axes[1][i] * axes[1][i] + axes[2][i] * axes[2][i]);
    int reach = (int) (3 * wave.rateHz());
    for (int peak = 0; peak < power.length; peak++) {
      double height = power[peak];
      if (height > Impact.LEAST_PEAK_G * Impact.LEAST_PEAK_G
          && Arrays.stream(power, Math.max(0, peak - reach), Math.min(power.length, peak + reach))
              .allMatch(other -> other <= height)) {
        double angle = random.nextDouble(0.7, 2.2);
        double samples = random.nextDouble(0.2, 0.6) * wave.rateHz();
        for (int i = (int) Math.max(0, peak - samples + 1); i < power.length; i++) {
          Wave.turn(axes[0], axes[1], i, angle * Math.min(1, 1 + (i - peak) / samples));
        }
      }
    }
    return wave;
  }

  /** A one-pole low-pass, forward and back. */
  private static float[] smoothed(float[] samples, double deviationSamples) {
    float[] smooth = samples.clone();
    float step = (float) (1 - Math.exp(-Math.sqrt(2) / deviationSamples));
    for (int i = 1; i < smooth.length; i++) {
      smooth[i] = smooth[i - 1] + step * (smooth[i] - smooth[i - 1]);
    }
    for (int i = smooth.length - 2; i >= 0; i--) {
      smooth[i] = smooth[i + 1] + step * (smooth[i] - smooth[i + 1]);
    }
    return smooth;
  }

  /** A row for the copy, and one for each impact in it. */
  private static void writeRows(Writer table, String label, Wave wave) throws IOException {
    StringBuilder rows = new StringBuilder(label).append('\n');
    wave.analyse(
        features -> {
          rows.append(label);
          Arrays.stream(features).forEach(value -> rows.append(',').append((float) value));
          rows.append('\n');
          return false;
        });
    table.append(rows);
  }
}
