// Decides which moment the strips end at. Chunks and results come in bursts, so the strips run a
// little behind the present: just far enough to scroll evenly, with their marks already there.
const SAME_CLOCK_MS = 3000;
// A poll's interval, and the wait of a beat for its detector.
const MARGIN_MS = 2500;
// Answers that cover two checkpoints of a cluster.
const AGES_KEPT = 20;
const LONGEST_DELAY_MS = 75_000;
const JUMP_MS = 4000;
// A change of speed that the eye hardly notices.
const MOST_SLEW = 0.15;

export class Playhead {
  #ages = [];
  #time = null;
  #movedAt = 0;

  /** Learns how long results take to show, from the age of a patient's vitals in each answer. */
  learn(patient, now) {
    if (patient.vitals && !patient.stale && !patient.intermittent) this.#ages = [...this.#ages, now - patient.vitals.published_ms].slice(-AGES_KEPT);
  }

  /** Moves on, and returns the time of arrival that the strips end at. */
  advance(now) {
    const elapsed = performance.now() - this.#movedAt;
    const wanted = now - Math.min(LONGEST_DELAY_MS, Math.max(MARGIN_MS, ...this.#ages) + MARGIN_MS);
    const error = wanted - (this.#time + elapsed);
    const slew = Math.sign(error) * Math.min(Math.abs(error), MOST_SLEW * elapsed);
    this.#time = Math.abs(error) > JUMP_MS ? wanted : this.#time + elapsed + slew;
    this.#movedAt += elapsed;
    return this.#time;
  }
}

/** How far a stream's clock is ahead of arrival time, judged by its promptest recent chunk. */
function clockOffset(chunks) {
  const offsets = chunks.slice(-30).map((chunk) => chunk.end - chunk.published_ms);
  return Math.max(...offsets.filter((offset) => Math.abs(offset - offsets.at(-1)) < SAME_CLOCK_MS));
}

/** Each stream's device time at an arrival time. Streams that share a clock get the same. */
export function deviceTimes(signals, streams, arrival) {
  const times = {};
  for (const stream of streams.filter((topic) => signals.of(topic).length)) {
    const own = arrival + clockOffset(signals.of(stream));
    times[stream] = Object.values(times).find((other) => Math.abs(other - own) < SAME_CLOCK_MS) ?? own;
  }
  return times;
}
