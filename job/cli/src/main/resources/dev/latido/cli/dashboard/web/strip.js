// One scrolling waveform, with its marks.
import { chart, rangeOf } from "./chart.js";

export const STRIP_MS = 10_000;

/** Puts each mark on the wave, at the first sample that is not before it. */
function marksOn(wave, name, records, end) {
  const x = records.map(({ start }) => (start - end) / 1000);
  const y = x.map((at) => wave.y[wave.x.findIndex((time) => time >= at - 0.002)] ?? null);
  return { kind: "marks", name, x, y };
}

/** Keeps the axis still until the wave leaves it, or fills under half of it. */
function settle(held, needed) {
  const span = needed.max - needed.min;
  const slack = 0.05 * span;
  const fits = held && needed.min + slack >= held.min && needed.max - slack <= held.max && 2 * span > held.max - held.min;
  return fits ? held : { min: needed.min - slack, max: needed.max + slack };
}

/** Light has no unit and a large level, so it is shown from the middle of its axis, in round units. */
function withoutLevel(series, { min, max }, sign) {
  const unit = sign * Number(`1e${Math.floor(Math.log10((max - min) / 2))}`);
  const half = (max - min) / 2 / Math.abs(unit);
  const shifted = (value) => (value === null ? null : (value - (min + max) / 2) / unit);
  return {
    y: { title: `× ${unit}`, min: -half, max: half },
    series: series.map((one) => ({ ...one, y: one.y.map(shifted) })),
  };
}

/** -1 if the pulses point down, as they do in raw light. It changes only when nearly all agree. */
function wayUp(held, values, pulses) {
  const [known, peaks] = [values, pulses.y].map((all) => all.filter((value) => value !== null));
  const mean = known.reduce((sum, value) => sum + value, 0) / known.length;
  const vote = peaks.reduce((sum, peak) => sum + Math.sign(peak - mean), 0);
  return Math.abs(vote) > (held === 0 ? 0 : Math.max(3, 0.8 * peaks.length)) ? Math.sign(vote) : held;
}

/** marks is a list of {name, topic, only?(record)}. A strip with no unit is of light, marked by pulses. */
export function strip({ title, topic, height, unit, leastRange = 1e-6, marks = [], axis = "", paper = false }) {
  const plot = chart(title, height);
  let range = null;
  let sign = 0;
  return {
    ...plot,
    /** Draws the channels with these indices, up to end by the stream's own clock. */
    draw(signals, channels, end) {
      const labels = signals.labels(topic);
      const waves = channels.map((c) => ({ kind: "line", name: labels[c], ...signals.wave(topic, c, end, STRIP_MS) }));
      const marked = marks.map(({ name, topic: from, only = () => true }) =>
        marksOn(waves[0], name, signals.within(from, end, STRIP_MS).filter(only), end),
      );
      const values = waves.flatMap((wave) => wave.y);
      const blank = values.every((value) => value === null);
      if (!blank || !range) range = settle(range, rangeOf(values, blank ? 1 : leastRange));
      if (!unit) sign = wayUp(sign, values, marked[0]);
      const series = [...waves, ...marked];
      plot.show({
        paper,
        x: { title: axis, min: -STRIP_MS / 1000, max: 0 },
        spans: blank ? [{ from: -STRIP_MS / 1000, to: 0, label: "No signal" }] : [],
        ...(unit ? { y: { title: unit, ...range }, series } : withoutLevel(series, range, sign || 1)),
      });
    },
  };
}
