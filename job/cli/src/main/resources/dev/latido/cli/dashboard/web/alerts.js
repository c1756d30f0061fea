// Alerts: one line each, which on a patient's page opens on its evidence.
import { ask, serverNow } from "./api.js";
import { chart, rangeOf } from "./chart.js";
import { badge, el, fill, keyedList, note } from "./dom.js";
import { amount, clock, duration, number, words } from "./words.js";

const WAVES = [
  { field: "ecg", title: "ECG", unit: "mV", leastRange: 1 },
  { field: "ppg", title: "Pulse wave", unit: "", leastRange: 1e-9 },
];

export const alertLineClass = (alert) => `alert-line ${alert.priority.toLowerCase()} ${alert.cleared ? "cleared" : ""}`;

export function alertLine(alert) {
  return [
    badge(alert.priority.toLowerCase(), words(alert.priority)),
    el("span", { class: "what" }, words(alert.type), alert.delayed && " (delayed)"),
    el("span", { class: "when" }, alert.cleared ? `Cleared ${clock(alert.cleared)}` : duration(serverNow() - alert.published_ms)),
  ];
}

function account(alert) {
  const parts = [
    `Began ${clock(alert.onset)}`,
    alert.state === "RAISED" && `raised ${clock(alert.time)}`,
    alert.value !== null && `measured ${amount(alert.value, alert.unit)}`,
    alert.limit !== null && `limit ${amount(alert.limit, alert.unit)}`,
    alert.quality !== null && `signal quality ${number(100 * alert.quality)}%`,
  ];
  return `${parts.filter(Boolean).join(", ")}.${alert.delayed ? " It was raised late." : ""}`;
}

function drawWave(plot, alert, { field, unit, leastRange }) {
  const { values, sample_rate_hz: rateHz, end_time: end } = alert[field];
  const secondsTo = (time) => (Date.parse(time) - Date.parse(alert.time)) / 1000;
  const start = secondsTo(end) - (values.length - 1) / rateHz;
  plot.show({
    paper: field === "ecg",
    x: { title: "Seconds from the alert" },
    y: { title: unit, ...rangeOf(values, leastRange) },
    series: [{ kind: "line", name: "", start, step: 1 / rateHz, y: values }],
    spans: secondsTo(alert.onset) > start ? [{ from: secondsTo(alert.onset), to: 0, label: "" }] : [],
  });
}

/** Fills an element on the page with an alert's waveforms, and returns their plots. */
export function drawEvidence(element, alert, height) {
  fill(element);
  return WAVES.filter(({ field }) => alert[field]).map((wave) => {
    const plot = chart(wave.title, height);
    element.append(plot.element);
    drawWave(plot, alert, wave);
    return plot;
  });
}

function row(first) {
  const summary = el("summary");
  const waves = el("div");
  const plots = [];
  const element = el("details", { toggle: showEvidence }, summary, el("div", { class: "evidence" }, el("p", {}, account(first)), waves));

  async function showEvidence() {
    if (!element.open || plots.length) return;
    const answer = await ask("evidence", { id: first.alert_id }).catch(() => null);
    if (plots.length || !element.isConnected) return;
    if (!answer?.alert) {
      fill(waves, note(answer ? "No waveform came with this alert, or it is no longer held." : "The waveforms could not be fetched."));
      return;
    }
    plots.push(...drawEvidence(waves, answer.alert, 140));
  }

  element.open = !first.cleared && first.kind === "PHYSIOLOGICAL";
  return {
    element,
    update(alert) {
      summary.className = alertLineClass(alert);
      fill(summary, alertLine(alert));
    },
    destroy: () => plots.forEach((plot) => plot.destroy()),
  };
}

export function alertList() {
  const list = el("div", { class: "alerts" });
  const none = note("No open alerts.");
  const showRows = keyedList(list, (alert) => alert.alert_id, row);
  return {
    element: [el("h2", {}, "Alerts"), none, list],
    update(patient) {
      none.hidden = patient.alerts.length > 0;
      showRows([...patient.alerts, ...patient.cleared_alerts]);
    },
    destroy: () => showRows([]),
  };
}
