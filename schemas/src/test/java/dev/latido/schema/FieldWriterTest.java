package dev.latido.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import org.junit.jupiter.api.Test;

@SuppressWarnings("deprecation")
class FieldWriterTest {
  @Test
  void writesTheBytesThatAvroDoes() throws IOException {
    Instant time = Instant.ofEpochSecond(1_000, 250_000_000);
    BeatRecord present = new BeatRecord("pé", time, 812.5, null, "NORMAL", 0.5f, 1.25f);
    BeatRecord absent = new BeatRecord("pé", time, null, "why", "NORMAL", 0.5f, null);

    assertThat(beat(812.5, null, 1.25)).isEqualTo(present.toByteBuffer());
    assertThat(beat(Double.NaN, "why", 1e300)).isEqualTo(absent.toByteBuffer());
  }

  @Test
  void namesTheFieldThatDoesNotFit() {
    assertThatThrownBy(() -> FieldWriter.start(Topic.BEATS).text("p").number(1))
        .hasMessage("BeatRecord.time is no double");
    assertThatThrownBy(() -> FieldWriter.start(Topic.BEATS).text("p").time(0, 0).finish())
        .hasMessage("BeatRecord.rr_ms was not written");
  }

  private static ByteBuffer beat(double rrMs, String reason, double millivolts) {
    return ByteBuffer.wrap(
        FieldWriter.start(Topic.BEATS)
            .text("pé")
            .time(999_000_000, 1.25)
            .number(rrMs)
            .text(reason)
            .text("NORMAL")
            .single(0.5)
            .single(millivolts)
            .finish());
  }
}
