package dev.latido.connectors.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.latido.schema.PackedChunk;
import dev.latido.schema.SampleChunk;
import dev.latido.schema.SampleEncoding;
import dev.latido.schema.Samples;
import dev.latido.simulator.RealRecordings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PackedSizeTest {
  @ParameterizedTest
  @ValueSource(strings = {"mitdb", "capnobase", "spc2015", "jarchi"})
  void aSecondOfRealSignalPacksToAboutAThird(String set) {
    Optional<Path> folder = RealRecordings.find(set);
    assumeTrue(folder.isPresent(), RealRecordings.ABSENT);
    long plain = 0;
    long packed = 0;
    for (Path file : Recordings.find(List.of(folder.get()))) {
      if (file.toString().endsWith(".hea")) {
        try (Chunks chunks = Recordings.open(file, ReadOptions.NONE).chunks()) {
          while (chunks.hasNext()) {
            SampleChunk chunk = chunks.next();
            assertThat(chunk.getEncoding()).isNotEqualTo(SampleEncoding.FLOAT32);
            plain += 2L * Samples.count(chunk) * chunk.getChannels().size();
            packed += new PackedChunk(chunk).codeBytes();
          }
        }
      }
    }
    System.out.printf("%s packs to %.1f%% of INT16%n", set, 100.0 * packed / plain);
    assertThat(100.0 * packed / plain).isLessThan(35);
  }
}
