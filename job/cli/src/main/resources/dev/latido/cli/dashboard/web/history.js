// A patient's past from the archive: hours, a night, a day or a week. A day prints on one page.
import { drawEvidence } from "./alerts.js";
import { ask, poll } from "./api.js";
import { chart, rangeOf } from "./chart.js";
import { COURSES } from "./courses.js";
import { badge, el, fill, heading, linkTo, note } from "./dom.js";
import { account } from "./incidents.js";
import { MAIN_VITALS } from "./vitals.js";
import { ABSENT, clock, count, grouped, number, words } from "./words.js";

const SPANS = [["hours", "Last 6 hours"], ["night", "Night"], ["day", "Day"], ["week", "Week"]];
const PATIENCE_MS = 60_000;
// What fits on the printed page, and history.css hides the rest.
const PRINTED_INCIDENTS = 8;
const OPEN_STRIPS = 2;

const whole = (value) => (value === null ? ABSENT : grouped(value));
const time = (seconds) => {
  if (seconds === null) return ABSENT;
  const minutes = Math.round(seconds / 60);
  return seconds > 0 && seconds < 60 ? `${Math.round(seconds)} s` : minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
};

const FIGURES = [
  ["Worn", (d) => time(d.worn_s)],
  ["Readable", (d) => time(d.readable_s)],
  ["Mean rate", (d) => number(d.heart_rate_mean_bpm)],
  ["Lowest, highest", (d) => `${number(d.heart_rate_lowest_bpm)}, ${number(d.heart_rate_highest_bpm)}`],
  ["Resting rate", (d) => number(d.heart_rate_resting_bpm)],
  ["Pauses (longest)", (d) => (d.pauses ? `${whole(d.pauses)} (${number(d.longest_pause_s, 1)} s)` : whole(d.pauses))],
  ["Ventricular beats", (d) => whole(d.ventricular_beats)],
  ["Supraventricular", (d) => whole(d.supraventricular_beats)],
  ["In fibrillation", (d) => time(d.fibrillation_s)],
  ["Night HRV (ms)", (d) => number(d.night_rmssd_ms)],
  ["Mean SpO₂ (%)", (d) => number(d.spo2_mean_percent)],
  ["Under 90%", (d) => time(d.spo2_under_90_s)],
  ["Desaturations/h", (d) => number(d.desaturations_per_hour, 1)],
  ["Breaths/min", (d) => number(d.breaths_mean_per_min)],
  ["Steps", (d) => whole(d.steps)],
  ["Falls", (d) => whole(d.falls)],
];

function summary(days, span) {
  if (span === "day") return days.map((day) => el("dl", { class: "facts" }, FIGURES.map(([name, value]) => el("div", {}, el("dt", {}, name), el("dd", {}, value(day))))));
  if (span !== "week") return null;
  const row = ([name, value]) => el("tr", {}, el("td", {}, name), days.map((day) => el("td", { class: "number" }, value(day))));
  const titles = days.map(({ day, patient_id: id }) => el("th", { class: "number", scope: "col" }, el("a", { href: linkTo("history", { id, span: "day", day }) }, day)));
  return el("div", { class: "table" }, el("table", {}, el("thead", {}, el("tr", {}, el("th"), titles)), el("tbody", {}, FIGURES.map(row))));
}

function drawVital(plot, axis, { vitals, step_s: step }, spans, { field, unit, leastRange, ceiling }) {
  const slots = vitals.flatMap((bin, i) => (i > 0 && Date.parse(bin.time) - Date.parse(vitals[i - 1].time) > 1000 * step ? [{ time: bin.time }, bin] : [bin]));
  const x = slots.map((bin) => Date.parse(bin.time) / 60_000 - step / 120);
  const series = [["Mean", "mean"], ["Lowest", "min"], ["Highest", "max"]].map(([name, key]) => ({ kind: "line", name, x, y: slots.map((bin) => bin[field]?.[key] ?? null) }));
  if (series[0].y.every((value) => value === null)) return plot.explain("No readings.");
  plot.show({ x: axis, y: { title: unit, ...rangeOf(series.flatMap(({ y }) => y), leastRange, ceiling) }, series, spans });
}

function incidentRow(incident, open, { zone }, asked, plots) {
  const waves = el("div", { class: "evidence" });
  const line = el(
    "summary",
    {},
    badge(incident.priority.toLowerCase(), words(incident.priority)),
    el("span", { class: "what" }, words(incident.type)),
    el("span", { class: "note" }, account(incident, zone)),
  );
  let shown = false;
  async function showStrip() {
    if (shown) return;
    shown = true;
    const answer = await ask("history-alert", { ...asked, alert: incident.gravest_alert_id ?? "" }, PATIENCE_MS).catch(() => null);
    if (!waves.isConnected) return;
    const drawn = answer?.alert ? drawEvidence(waves, answer.alert, 170) : [];
    plots.push(...drawn);
    shown = answer !== null;
    if (drawn.length === 0) fill(waves, note(answer ? "No waveform came with this incident." : "The waveforms could not be fetched."));
  }
  return el("details", { toggle: showStrip, open: open && "" }, line, waves);
}

function sheet(past, asked, into, plots) {
  const { zone, incidents } = past;
  const axis = { title: "", min: Date.parse(past.from) / 60_000, max: Date.parse(past.to) / 60_000, clock: { zero: 0, unit: 60_000, zone } };
  const charts = [...MAIN_VITALS.map(({ name }) => name), ...COURSES.map(({ title }) => title)].map((title) => chart(title, 125));
  plots.push(...charts);
  const rows = incidents.map((incident, i) => incidentRow(incident, i < OPEN_STRIPS && incident.kind === "PHYSIOLOGICAL", past, asked, plots));
  fill(
    into,
    note(`From ${clock(past.from, zone)} to ${clock(past.to, zone)}, in the time zone ${zone}. High-priority incidents are shaded.`),
    summary(past.days, asked.span),
    el("div", { class: "charts" }, charts.map(({ element }) => element)),
    el("h2", {}, incidents.length ? `${count(past.incident_count, "incident")}, the gravest first` : "No incidents"),
    el("div", { class: "past-incidents" }, rows),
    past.incident_count > PRINTED_INCIDENTS && el("p", { class: "note printed" }, `The first ${PRINTED_INCIDENTS} are printed.`),
    past.incident_count > incidents.length && note(`The first ${incidents.length} are listed.`),
  );
  const spans = incidents.filter(({ priority }) => priority === "HIGH").map(({ opened }) => ({ from: Date.parse(opened) / 60_000, to: Date.parse(opened) / 60_000 + past.step_s / 30, label: "" }));
  MAIN_VITALS.forEach((vital, i) => drawVital(charts[i], axis, past, spans, vital));
  COURSES.forEach((course, i) => course.draw(charts[MAIN_VITALS.length + i], axis, past[course.topic]));
}

export function historyView(parameters) {
  const asked = { id: parameters.get("id") ?? "", span: parameters.get("span") ?? "day", day: parameters.get("day") ?? "" };
  const body = el("div");
  const plots = [];
  const say = (text) => fill(body, el("p", { class: "empty" }, text));
  const id = el("input", { required: "", value: asked.id, autocomplete: "off" });
  const span = el("select", { change: () => form.requestSubmit() }, SPANS.map(([value, name]) => el("option", { value, selected: value === asked.span && "" }, name)));
  const day = el("input", { type: "date", value: asked.day });
  const form = el(
    "form",
    { class: "toolbar", submit: choose },
    el("label", {}, "Patient", id),
    el("label", {}, "Show", span),
    el("label", { hidden: asked.span === "hours" && "" }, "Ending on", day),
    el("button", {}, "Show"),
    el("button", { type: "button", click: () => print() }, "Print"),
  );

  function choose(event) {
    event.preventDefault();
    const address = linkTo("history", { id: id.value, span: span.value, day: day.value });
    if (location.hash === address) load();
    else location.hash = address;
  }

  async function load() {
    plots.splice(0).forEach((plot) => plot.destroy());
    say("Reading the archive.");
    const past = await ask("history", asked, PATIENCE_MS).catch((error) => ({ problem: `The history could not be fetched: ${error.message}.` }));
    if (!body.isConnected) return;
    day.value = past.day ?? day.value;
    if (past.problem) say(past.problem);
    else if (["vitals", "activity", "incidents"].every((part) => past[part].length === 0)) say("The archive has nothing of this patient in that time.");
    else sheet(past, asked, body, plots);
  }

  // The banner and the sound go on while somebody reads.
  const polling = poll("status", () => ({}), () => {});
  if (asked.id) load();
  else say("Give a patient's id. They need not be on the ward any more.");
  return {
    element: el("div", { class: "history" }, heading("History", asked.id && ": ", el("bdi", {}, asked.id)), form, body),
    destroy() {
      polling.stop();
      plots.forEach((plot) => plot.destroy());
    },
  };
}
