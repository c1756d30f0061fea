package dev.latido.cli.drill;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** What the random drill deals. A broker fails by a kill or by hanging, at random. */
enum Fault {
  INPUT_OFFLINE,
  /** The empty topic of profiles or devices. */
  IDLE_INPUT_OFFLINE,
  RESULTS_OFFLINE,
  ALERTS_OFFLINE,
  LEADER_LOST,
  OPEN_TRANSACTION,
  PARTITIONS_ADDED,
  /** A record of junk that only just fits the brokers' limit. */
  LARGE_JUNK,
  /** The job is killed, and starts again while an idle input partition is offline. */
  JOB_KILLED;

  /** In a random order, but each kind once before any comes again. */
  static List<Fault> deal(int count, Random random) {
    List<Fault> dealt = new ArrayList<>();
    while (dealt.size() < count) {
      List<Fault> round = new ArrayList<>(List.of(values()));
      Collections.shuffle(round, random);
      dealt.addAll(round);
    }
    return dealt.subList(0, count);
  }
}
