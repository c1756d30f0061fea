package dev.latido.pipeline.archive;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;

class MembershipRenewalTest {
  @Test
  void anOldProfileIsFiledEachDayUntilItHasNoCohort() throws Exception {
    Instant today = Instant.parse("2027-01-01T12:00:00Z");
    try (var harness =
        new KeyedOneInputStreamOperatorTestHarness<>(
            new KeyedProcessOperator<>(new MembershipRenewal()),
            ArchiveRow::patientId,
            Types.STRING)) {
      harness.setup(new ArchiveRowSerializer());
      harness.open();
      harness.setProcessingTime(today.toEpochMilli());
      harness.processElement(
          MembershipRenewal.row("p", today.minus(Duration.ofDays(900)), List.of("copd")), 0);
      harness.processElement(MembershipRenewal.row("in none", today, List.of()), 0);
      harness.setProcessingTime(today.plus(Duration.ofDays(1)).toEpochMilli());
      harness.processElement(MembershipRenewal.row("p", today, List.of()), 0);
      harness.setProcessingTime(today.plus(Duration.ofDays(5)).toEpochMilli());
      assertThat(harness.extractOutputValues())
          .extracting(row -> row.patientId() + " " + row.date())
          .containsExactly("p 2027-01-01", "p 2027-01-02", "p 2027-01-02");
      assertThat(harness.numKeyedStateEntries() + harness.numProcessingTimeTimers()).isZero();
    }
  }
}
