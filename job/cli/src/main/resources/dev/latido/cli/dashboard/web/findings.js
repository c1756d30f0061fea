// The plots under a patient's strips: trends, rhythm, activity, R-R against P-P, coherence and late potentials.
import { chart, rangeOf } from "./chart.js";
import { asWindow, COURSES } from "./courses.js";
import { badge, el, keyedList, note, refresh } from "./dom.js";
import { MAIN_VITALS } from "./vitals.js";
import { clock, count, number, words } from "./words.js";

const SHORTEST_MINUTES = 2;
// The criteria judge the last 40 ms of the QRS, and the time that it spends under 40 µV.
const TERMINAL_MS = 40;
const LOW_AMPLITUDE_UV = 40;
// A tall QRS is cut off, so that its faint end can be seen.
const SHOWN_UV = 120;

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const minutesAxis = (title, first) => ({ title, min: Math.min(-SHORTEST_MINUTES, first), max: 0 });

function drawTrend(plot, trend, { field, unit, leastRange, ceiling }) {
  const first = trend[field].findIndex((value) => value !== null);
  if (first < 0) return plot.explain("No readings yet.");
  const y = trend[field].slice(first);
  const step = trend.step_s / 60;
  const end = trend.end_s / 60;
  const start = end - step * (y.length - 1);
  plot.show({
    x: { title: "Time", min: Math.min(start, end - SHORTEST_MINUTES), max: end, clock: { zero: 0, unit: 60_000 } },
    y: { title: unit, ...rangeOf(y, leastRange, ceiling) },
    series: [{ kind: "line", name: "", start, step, y }],
  });
}

function drawCourses(plots, verdict, signals) {
  const windows = { rhythm: signals.of("rhythm").map(asWindow), activity: signals.of("activity") };
  const ends = Object.values(windows).flat().map(({ start }) => start / 60_000);
  const last = Math.max(...ends);
  const axis = { title: "Time", min: Math.min(Math.min(...ends) - 1, last - SHORTEST_MINUTES), max: last, clock: { zero: 0, unit: 60_000 } };
  COURSES.forEach((course, i) => course.draw(plots[i], axis, windows[course.topic].toSorted((a, b) => a.start - b.start)));
  const latest = windows.rhythm.at(-1);
  refresh(verdict, latest && `${words(latest.rhythm)}${latest.reason ? ` (${words(latest.reason).toLowerCase()})` : ""} in the ${latest.source} up to ${clock(latest.time)}.`);
}

function drawIntervals(plot, all) {
  const pairs = all.filter((pair) => pair.rr_ms !== null && pair.pp_ms !== null);
  if (pairs.length === 0) return plot.explain("No paired beats. This needs both a usable ECG and a usable PPG.");
  const [x, y] = ["rr_ms", "pp_ms"].map((field) => pairs.map((pair) => pair[field]));
  const range = rangeOf([...x, ...y], 100);
  const ends = [range.min, range.max];
  plot.remark(`${count(pairs.length, "pair")}, which differ by ${number(mean(pairs.map((pair) => pair.error_percent)), 1)}% on average.`);
  plot.show({
    x: { title: "R-R interval (ms)", ...range },
    y: { title: "P-P interval (ms)", ...range },
    series: [{ kind: "scatter", name: "Beat", x, y }, { kind: "line", name: "Equal", x: ends, y: ends }],
  });
}

function drawCoherence(plot, windows) {
  const latest = windows.at(-1);
  if (!latest) return plot.explain("No recent movement. Coherence is measured only while the patient moves.");
  const x = windows.map(({ start }) => (start - latest.start) / 60_000);
  const line = (name, field) => ({ kind: "line", name, x, y: windows.map((window) => window[field]) });
  const [low, high] = [latest.motion_low_hz, latest.motion_high_hz].map((hz) => number(hz, 1));
  plot.remark(`At ${clock(latest.time)}, with axis ${latest.axis}: band 1 is under ${low} Hz, and band 2 is ${low} to ${high} Hz.`);
  plot.show({
    x: minutesAxis("Minutes to the latest window", x[0]),
    y: { title: "Coherence", min: 0, max: 1.05 },
    series: [line("Band 2 before", "band2_before"), line("Band 2 after", "band2_after"), line("Band 1 before", "band1_before"), line("Band 1 after", "band1_after")],
  });
}

function drawStudy(plot, study) {
  const assessed = study.verdict !== "NOT_ASSESSABLE";
  const verdict = assessed ? badge(study.verdict === "POSITIVE" ? "medium" : "good", words(study.verdict)) : `Not assessable: ${words(study.reason ?? "")}.`;
  if (study.magnitude_uv.length === 0) return plot.explain(verdict);
  const measures = `QRSd ${number(study.qrsd_ms)} ms, LAS40 ${number(study.las40_ms)} ms, RMS40 ${number(study.rms40_uv, 1)} µV, noise ${number(study.noise_uv, 2)} µV`;
  const offset = study.offset_ms;
  const rules = [{ axis: "x", at: study.onset_ms, label: "Onset" }, { axis: "x", at: offset, label: "Offset" }, { axis: "y", at: LOW_AMPLITUDE_UV, label: "40 µV" }];
  plot.remark(verdict, ` ${measures}; ${count(study.beats, "beat")} to ${clock(study.time)}.`, study.wide_qrs && " The QRS is too wide for the criteria.");
  plot.show({
    x: { title: "Time from the R peak (ms)" },
    y: { title: "Vector magnitude (µV)", min: 0, max: SHOWN_UV },
    series: [{ kind: "line", name: "", start: study.trace_start_ms, step: 1000 / study.trace_rate_hz, y: study.magnitude_uv }],
    rules: rules.filter(({ at }) => at !== null),
    spans: offset === null ? [] : [{ from: offset - TERMINAL_MS, to: offset, label: "" }],
  });
}

function studyPlot({ filter }) {
  const plot = chart(`${words(filter)} filter`, 240);
  return { ...plot, update: (study) => drawStudy(plot, study) };
}

export function findings(signals) {
  const trends = MAIN_VITALS.map(({ name }) => chart(name, 170));
  const courses = COURSES.map(({ title }) => chart(title, 150));
  const intervals = chart("R-R against P-P", 240);
  const coherence = chart("Coherence of PPG with motion, before and after filtering", 240);
  const group = (plots, kind = "") => el("div", { class: `charts ${kind}` }, plots.map(({ element }) => element));
  const studies = group([]);
  const showStudies = keyedList(studies, ({ filter }) => filter, studyPlot);
  const verdict = note();
  const noStudy = el("p", { class: "empty" }, "No recent study. One needs X, Y and Z leads, and a minute or more of steady beats.");
  return {
    element: [
      el("h2", {}, "Trends"),
      group(trends, "small"),
      el("h2", {}, "Rhythm and activity"),
      verdict,
      group(courses),
      el("h2", {}, "Pulse and motion"),
      group([intervals, coherence]),
      el("h2", {}, "Late potentials"),
      noStudy,
      studies,
    ],
    update(patient) {
      trends.forEach((plot, i) => drawTrend(plot, patient.trend, MAIN_VITALS[i]));
      drawCourses(courses, verdict, signals);
      drawIntervals(intervals, signals.of("pairs"));
      drawCoherence(coherence, signals.of("coherence"));
      noStudy.hidden = patient.studies.length > 0;
      showStudies(patient.studies);
    },
    destroy() {
      [...trends, ...courses, intervals, coherence].forEach((plot) => plot.destroy());
      showStudies([]);
    },
  };
}
