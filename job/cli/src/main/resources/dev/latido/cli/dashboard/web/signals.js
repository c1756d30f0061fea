// What the page holds of a patient's waveforms and marks, and stretches of them to draw.
const KEPT_MS = { pairs: 120_000, coherence: 300_000 };
const WAVES_KEPT_MS = 90_000;
const MOST_PIECES = 5000;

/** Gives a record its span in milliseconds of device time, and a cleaned wave its one channel. */
function placed(piece) {
  const start = Date.parse(piece.time ?? piece.beat_time);
  const channels = piece.channels ?? (piece.values && [{ label: "", values: piece.values }]);
  const length = channels ? (1000 * channels[0].values.length) / piece.sample_rate_hz : 0;
  return { ...piece, channels, start, end: start + length };
}

export class Signals {
  cursor = 0;
  #topics = new Map();

  add({ cursor, topics }) {
    this.cursor = cursor;
    for (const [topic, fresh] of Object.entries(topics)) {
      if (fresh.length === 0) continue;
      // The server sends a record again when it has had to start watching afresh.
      const distinct = new Map([...this.of(topic), ...fresh.map(placed)].map((piece) => [piece.start, piece]));
      const all = [...distinct.values()].sort((a, b) => a.published_ms - b.published_ms || a.start - b.start);
      const oldest = all.at(-1).published_ms - (KEPT_MS[topic] ?? WAVES_KEPT_MS);
      this.#topics.set(topic, all.filter((piece) => piece.published_ms >= oldest).slice(-MOST_PIECES));
    }
  }

  /** A topic's records, in order of arrival. */
  of(topic) {
    return this.#topics.get(topic) ?? [];
  }

  labels(topic) {
    return this.of(topic).at(-1)?.channels.map(({ label }) => label) ?? [];
  }

  /** The records that touch the span before end, in order of device time. */
  within(topic, end, spanMs) {
    return this.of(topic).filter((piece) => piece.end >= end - spanMs && piece.start <= end).sort((a, b) => a.start - b.start);
  }

  /** One channel, with x in seconds from end. A null breaks the line wherever samples are missing. */
  wave(topic, channel, end, spanMs) {
    const [x, y] = [[], []];
    let last = -Infinity;
    for (const piece of this.within(topic, end, spanMs)) {
      const stepMs = 1000 / piece.sample_rate_hz;
      if (x.length && piece.start - last > Math.max(100, 2 * stepMs)) {
        x.push(x.at(-1));
        y.push(null);
      }
      piece.channels[channel]?.values.forEach((value, i) => {
        const time = piece.start + i * stepMs;
        if (time <= last || time < end - spanMs || time > end) return;
        last = time;
        x.push((time - end) / 1000);
        y.push(value);
      });
    }
    return { x, y };
  }
}
