// A patient's numbers and the state of their signals, for a tile and for their own page.
import { serverNow } from "./api.js";
import { el } from "./dom.js";
import { duration, number, words } from "./words.js";

/** leastRange keeps a plot from magnifying a steady value; alerts matches the types that concern it. */
export const MAIN_VITALS = [
  { name: "Heart rate", field: "heart_rate_bpm", reason: "heart_rate_reason", unit: "bpm", leastRange: 20, alerts: /^(HEART_RATE|EXTREME|VENTRICULAR|ASYSTOLE)/ },
  { name: "SpO₂", field: "spo2_percent", reason: "spo2_reason", unit: "%", leastRange: 8, ceiling: 100.5, alerts: /^SPO2/ },
  { name: "Breathing", field: "breaths_per_min", reason: "breaths_reason", unit: "/min", leastRange: 10, alerts: /^BREATHING/ },
];
export const FURTHER_VITALS = [
  { name: "ECG rate", field: "ecg_rate_bpm", reason: "ecg_rate_reason", unit: "bpm" },
  { name: "Pulse rate", field: "pulse_rate_bpm", reason: "pulse_rate_reason", unit: "bpm" },
  { name: "Perfusion", field: "perfusion_index_percent", reason: "spo2_reason", unit: "%", decimals: 1 },
];

// Above a fidget and below a walk.
const MOVING_G = 0.1;
// Well beyond the usual delay from a device to a result.
const CLOCK_APART_MS = 120_000;
// Three minutes of a trend.
const SPARK_STEPS = 45;
const SVG = "http://www.w3.org/2000/svg";

function sparkline(all, leastRange) {
  const recent = all.slice(-SPARK_STEPS);
  const values = recent.slice(recent.findIndex((value) => value !== null));
  const known = values.filter((value) => value !== null);
  const [low, high] = [Math.min(...known), Math.max(...known)];
  const y = (value) => 0.5 - (0.9 * (value - (low + high) / 2)) / Math.max(high - low, leastRange);
  const step = (value, i) => (value === null ? "" : `${(values[i - 1] ?? null) === null ? "M" : "L"}${i} ${y(value).toFixed(3)}h0`);
  const [svg, path] = ["svg", "path"].map((tag) => document.createElementNS(SVG, tag));
  const attributes = { class: "spark", viewBox: `0 0 ${Math.max(SPARK_STEPS / 3, values.length - 1)} 1`, preserveAspectRatio: "none", "aria-hidden": true };
  Object.entries(attributes).forEach(([name, value]) => svg.setAttribute(name, value));
  path.setAttribute("d", values.map(step).join(""));
  svg.append(path);
  return svg;
}

/** The entries of a description list: each value with its recent course, or why it is withheld. */
export function readings(patient, vitals) {
  return vitals.map((vital) => {
    const value = patient.vitals?.[vital.field] ?? null;
    const alert = patient.alerts.find(({ type }) => vital.alerts?.test(type));
    const course = patient.trend[vital.field];
    const why = patient.vitals ? words(patient.vitals[vital.reason] ?? "NOT_MEASURED") : "No vitals";
    return el(
      "div",
      { class: alert && `alarming ${alert.priority.toLowerCase()}` },
      el("dt", {}, vital.name),
      el(
        "dd",
        {},
        el("span", { class: value === null ? "value absent" : "value" }, number(value, vital.decimals)),
        value !== null && el("span", { class: "unit" }, vital.unit),
      ),
      el("dd", { class: "why" }, value === null ? why : course && sparkline(course, vital.leastRange)),
    );
  });
}

function signal(name, status, channels) {
  const best = status === "MISSING" ? 0 : Math.max(0, ...channels.map(({ quality }) => quality));
  const bars = [1, 2, 3, 4].map((bar) => el("i", { class: Math.round(4 * best) >= bar && "on" }));
  return el(
    "span",
    { class: status !== "USABLE" && status !== "MISSING" && "poor" },
    name,
    el("span", { class: "bars", role: "img", "aria-label": `quality ${number(100 * best)}%` }, bars),
    words(status),
  );
}

export function quality({ vitals }) {
  if (!vitals) return null;
  const signals = [signal("ECG", vitals.ecg_status, vitals.ecg_quality), signal("PPG", vitals.ppg_status, vitals.ppg_quality)];
  return el("p", { class: "quality" }, signals);
}

/** Short words on what qualifies the numbers: their age, movement, a clock that is far out. */
export function tags({ vitals, stale, intermittent }) {
  if (!vitals) return [];
  const ahead = Date.parse(vitals.time) - vitals.published_ms;
  const tag = (text, kind = "") => el("span", { class: `tag ${kind}` }, text);
  return [
    stale && tag(`Stale: ${duration(serverNow() - vitals.published_ms)} old`, "old"),
    !stale && intermittent && tag(`Received ${duration(serverNow() - vitals.published_ms)} ago`),
    !stale && vitals.activity_g >= MOVING_G && tag(`Moving, ${number(vitals.activity_g, 1)} g`),
    Math.abs(ahead) > CLOCK_APART_MS && tag(`Device time ${duration(Math.abs(ahead))} ${ahead > 0 ? "ahead" : "behind"}`, ahead > 0 ? "" : "old"),
  ];
}
