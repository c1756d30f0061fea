package dev.latido.cli.dashboard.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.latido.cli.UsageException;
import java.util.List;
import org.junit.jupiter.api.Test;

class AccessTest {
  private static final String TOKEN = "0123456789abcdef";

  @Test
  void beingReachableFromElsewhereNeedsAToken() {
    for (String host : List.of("0.0.0.0", "::", "192.0.2.7")) {
      assertThatThrownBy(() -> new Access(host, List.of(), null))
          .isInstanceOf(UsageException.class)
          .hasMessageContaining("--token-file");
    }
    assertThatThrownBy(() -> new Access(Access.LOOPBACK, List.of("proxy.test"), null))
        .hasMessageContaining("--token-file");
    assertThat(new Access("::1", List.of(), null).urlHost()).isEqualTo("[::1]");
  }

  @Test
  void aShortTokenIsRefusedWithoutBeingShown() {
    assertThatThrownBy(() -> new Access("0.0.0.0", List.of(), "hunter2"))
        .hasMessageContaining("16 to 512")
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void anyAddressInNumbersIsAHostOnlyBeyondLoopback() {
    Access open = new Access("0.0.0.0", List.of(), TOKEN);

    assertThat(open.allowsHost("192.0.2.7:8470")).isTrue();
    assertThat(open.allowsHost("192.0.2.7.other.test")).isFalse();
    assertThat(open.allowsHost(null)).isFalse();
    assertThat(Access.loopback().allowsHost("192.0.2.7:8470")).isFalse();
    assertThat(Access.loopback().allowsHost("[::1]:9000")).isTrue();
  }
}
