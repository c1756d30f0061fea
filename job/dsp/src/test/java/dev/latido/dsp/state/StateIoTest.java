package dev.latido.dsp.state;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class StateIoTest {
  private static final class Wholes implements Stateful {
    int narrow;
    final long[] wide;

    Wholes(int narrow, long... wide) {
      this.narrow = narrow;
      this.wide = wide;
    }

    @Override
    public void transfer(StateIo io) {
      narrow = io.i32(narrow);
      io.longs(wide);
    }
  }

  @Property(seed = "1", tries = 300)
  void restoresAnyWholeNumber(@ForAll int narrow, @ForAll long wide) {
    Wholes saved = new Wholes(narrow, wide, Long.MIN_VALUE, Long.MAX_VALUE);

    Wholes restored = StateIo.restore(StateIo.save(saved), new Wholes(0, 0, 0, 0));

    assertThat(restored.narrow).isEqualTo(narrow);
    assertThat(restored.wide).containsExactly(wide, Long.MIN_VALUE, Long.MAX_VALUE);
  }

  @Test
  void aSmallNumberTakesOneByteAfterTheVersion() {
    assertThat(StateIo.save(new Wholes(63, 0, -1, -64))).hasSize(Integer.BYTES + 4);
  }
}
