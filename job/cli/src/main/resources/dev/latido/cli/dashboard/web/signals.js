// What the page holds of a patient's waveforms and marks, and stretches of them to draw.
const KEPT_MS = { pairs: 120_000, coherence: 300_000, rhythm: 1_800_000, activity: 1_800_000 };
const WAVES_KEPT_MS = 90_000;
const MOST_PIECES = 5000;
// Chunks that arrive this close together are sent side by side.
const TOGETHER_MS = 3000;
const BACKFILL_MS = 20_000;

/** Gives a record its span in milliseconds of device time, and a cleaned wave its one channel. */
function placed(piece) {
  const start = Date.parse(piece.time ?? piece.beat_time);
  const channels = piece.channels ?? (piece.values && [{ label: "", values: piece.values }]);
  const length = channels ? (1000 * channels[0].values.length) / piece.sample_rate_hz : 0;
  return { ...piece, channels, start, end: start + length };
}

/** Stored signal that is uploaded beside the live one would drag the strips into the past. */
const isBackfill = (piece, all) =>
  piece.device_id !== undefined &&
  all.some((other) => other.device_id === piece.device_id && other.start - piece.end > BACKFILL_MS &&
    other.published_ms <= piece.published_ms && piece.published_ms - other.published_ms < TOGETHER_MS);

const devicesOf = (pieces) => [...new Set(pieces.map((piece) => piece.device_id))];

export class Signals {
  cursor = 0;
  #topics = new Map();
  #shown = new Map();
  #seen = new Set();
  #preferred = null;

  add({ cursor, topics }) {
    this.cursor = cursor;
    for (const [topic, fresh] of Object.entries(topics)) {
      if (fresh.length === 0) continue;
      // The server sends a record again when it has had to start watching afresh.
      const added = fresh.map(placed);
      const known = [...(this.#topics.get(topic) ?? []), ...added];
      const past = new Set(added.filter((piece) => isBackfill(piece, known)));
      const distinct = new Map(known.filter((piece) => !past.has(piece)).map((piece) => [`${piece.device_id} ${piece.start}`, piece]));
      const all = [...distinct.values()].sort((a, b) => a.published_ms - b.published_ms || a.start - b.start);
      const oldest = all.at(-1).published_ms - (KEPT_MS[topic] ?? WAVES_KEPT_MS);
      this.#topics.set(topic, all.filter((piece) => piece.published_ms >= oldest).slice(-MOST_PIECES));
    }
    this.prefer(this.#preferred);
  }

  /** The devices that a patient's waveforms come from, if any modality has more than one. */
  rivals() {
    return [...new Set([...this.#topics.values()].map(devicesOf).filter((ids) => ids.length > 1).flat())];
  }

  /** Shows this device where it sends, and elsewhere the newest of those that still do. */
  prefer(device) {
    this.#preferred = device;
    for (const [topic, pieces] of this.#topics) {
      const sending = devicesOf(pieces.filter((piece) => pieces.at(-1).published_ms - piece.published_ms < TOGETHER_MS));
      const all = devicesOf(pieces);
      all.forEach((id) => this.#seen.add(id));
      const chosen = all.includes(device) ? device : [...this.#seen].findLast((id) => sending.includes(id));
      this.#shown.set(topic, pieces.filter((piece) => piece.device_id === chosen));
    }
  }

  /** A topic's records, in order of arrival. */
  of(topic) {
    return this.#shown.get(topic) ?? [];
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
