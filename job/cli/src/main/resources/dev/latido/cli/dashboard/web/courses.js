// Rhythm and activity over time, for the live page and for the history.

/** Draws windows that have a time, which is their end, and window_s. A null breaks a line at each gap. */
function draw(plot, axis, windows, absent, y, lines) {
  const endOf = (window) => Date.parse(window.time);
  const startOf = (window) => endOf(window) - 1000 * window.window_s;
  const steps = windows.flatMap((window, i) => [
    ...(i > 0 && startOf(window) - endOf(windows[i - 1]) > 2000 ? [[startOf(window), null]] : []),
    [startOf(window), window],
    [endOf(window), window],
  ]);
  const x = steps.map(([time]) => time / 60_000);
  const series = lines.map(([name, value]) => ({ kind: "line", name, x, y: steps.map(([, window]) => (window && value(window)) ?? null) }));
  const values = series.flatMap((one) => one.y).filter((value) => value !== null);
  if (values.length === 0) return plot.explain(absent);
  const top = Math.max(y.least, ...values);
  plot.show({ x: axis, y: { title: y.title, min: -0.05 * top, max: 1.08 * top }, series });
}

const aMinute = (count, seconds) => (count === null || !seconds ? null : (60 * count) / seconds);

/** A verdict as the history gives it: readable_s, and the part of that in fibrillation. */
export const asWindow = (verdict) => ({
  ...verdict,
  readable_s: verdict.rhythm === "UNREADABLE" ? 0 : verdict.window_s,
  fibrillation_s: verdict.rhythm === "ATRIAL_FIBRILLATION" ? verdict.window_s : 0,
});

export const COURSES = [
  {
    title: "Atrial fibrillation",
    topic: "rhythm",
    draw: (plot, axis, windows) =>
      draw(plot, axis, windows, "No readable rhythm.", { title: "% of the time", least: 100 }, [["", (w) => (w.readable_s ? (100 * w.fibrillation_s) / w.readable_s : null)]]),
  },
  {
    title: "Premature beats",
    topic: "rhythm",
    draw: (plot, axis, windows) =>
      draw(plot, axis, windows, "No readable ECG.", { title: "A minute", least: 5 }, [
        ["Supraventricular", (w) => aMinute(w.supraventricular_beats, w.readable_s)],
        ["Ventricular", (w) => aMinute(w.ventricular_beats, w.readable_s)],
      ]),
  },
  {
    title: "Steps",
    topic: "activity",
    draw: (plot, axis, windows) =>
      draw(plot, axis, windows, "No steps were counted. That needs an accelerometer.", { title: "A minute", least: 20 }, [["", (w) => aMinute(w.steps, w.window_s)]]),
  },
];
