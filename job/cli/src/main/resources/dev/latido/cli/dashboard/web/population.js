// The population: every cohort's latest window, and one cohort's course.
import { ask, poll, serverNow } from "./api.js";
import { chart, rangeOf } from "./chart.js";
import { el, heading, linkTo, note, refresh } from "./dom.js";
import { MAIN_VITALS } from "./vitals.js";
import { ABSENT, clock, number } from "./words.js";

const EVERYONE = "all";
const POLL_MS = 2000;
const FEWEST_WINDOWS = 5;
const ARCHIVE_PATIENCE_MS = 60_000;
// The choice, its name, and the unit of its time axis.
const REACHES = [["minute", "minute", "Minutes", 60], ["hour", "hour", "Hours", 3600], ["weeks", "hour, for four weeks", "Days", 86_400]];
const PERCENTILES = [["Median", "p50"], ["75th", "p75"], ["25th", "p25"], ["95th", "p95"], ["5th", "p05"]];
const BANDS = [["Low", "low"], ["Low-medium", "low_medium"], ["Medium", "medium"], ["High", "high"]];

const share = (window, band) => window[`partial_news2_${band}_percent`];
const spread = (values) => (values ? `${number(values.p50)} (${number(values.p05)}–${number(values.p95)})` : ABSENT);
const endOf = (window) => Date.parse(window.window_start) + 1000 * window.window_s;

const COLUMNS = [
  ["Up to", (window) => clock(endOf(window))],
  ["Patients", (window) => number(window.patients_reporting)],
  ...MAIN_VITALS.map(({ name, field, unit }) => [`${name} (${unit})`, (window) => spread(window[field])]),
  ["NEWS2 above low (%)", (window) => number(share(window, "low") === null ? null : 100 - share(window, "low"))],
  ["Alerts a patient-hour", (window) => number(window.alerts_per_patient_hour, 1)],
];

function table(latest, chosen, by) {
  const link = (cohort) => el("a", { href: linkTo("population", { cohort, by }), "aria-current": cohort === chosen && "true" }, el("bdi", {}, cohort));
  const row = (window) => el("tr", {}, el("td", {}, link(window.cohort)), COLUMNS.map(([, cell]) => el("td", { class: "number" }, cell(window))));
  const titles = COLUMNS.map(([title]) => el("th", { class: "number", scope: "col" }, title));
  return el("table", {}, el("thead", {}, el("tr", {}, el("th", { scope: "col" }, "Cohort"), titles)), el("tbody", {}, latest.map(row)));
}

/** Puts a null wherever windows are missing, so that no line bridges them. */
const withGaps = (windows) =>
  windows.flatMap((window, i) => (i > 0 && Date.parse(window.window_start) > endOf(windows[i - 1]) ? [null, window] : [window]));

function draw(plots, windows, by) {
  const slots = withGaps(windows);
  const [, , unit, unitSeconds] = REACHES.find(([value]) => value === by);
  const x = slots.map((window, i) => (endOf(window ?? slots[i + 1]) - serverNow()) / (1000 * unitSeconds));
  const axis = { title: `${unit} from now`, min: Math.min(-FEWEST_WINDOWS, x[0] - 0.5), max: Math.max(0, x.at(-1)) };
  const line = (name, value) => ({ kind: "line", name, x, y: slots.map((window) => (window && value(window)) ?? null) });
  const show = (plot, y, series) =>
    series[0].y.some((value) => value !== null) ? plot.show({ x: axis, y, series }) : plot.explain("No readings in these windows.");
  const fromZero = (plot, title, series) => show(plot, { title, min: 0, max: 1.1 * Math.max(1, ...series.y) }, [series]);
  MAIN_VITALS.forEach(({ field, unit, leastRange, ceiling }, i) => {
    const series = PERCENTILES.map(([name, key]) => line(name, (window) => window[field]?.[key]));
    show(plots[i], { title: unit, ...rangeOf(series.flatMap(({ y }) => y), leastRange, ceiling) }, series);
  });
  const [bands, alerts, patients] = plots.slice(MAIN_VITALS.length);
  const shares = BANDS.map(([name, band]) => line(name, (window) => share(window, band)));
  show(bands, { title: "% of patient-minutes", min: -4, max: 104 }, shares);
  fromZero(alerts, "Alerts a patient-hour", line("", (window) => window.alerts_per_patient_hour));
  fromZero(patients, "Patients", line("", (window) => window.patients_reporting));
}

export function populationView(parameters) {
  const cohort = parameters.get("cohort") ?? EVERYONE;
  let by = REACHES.find(([value]) => value === parameters.get("by"))?.[0] ?? "minute";
  let archived = null;
  const titles = [...MAIN_VITALS.map(({ name }) => `${name} percentiles`), "Partial NEWS2 bands", "Alert rate", "Patients reporting"];
  const plots = titles.map((title) => chart(title, 210));
  const cohorts = el("div", { class: "table" });
  const caveat = note();
  const empty = el("p", { class: "empty", hidden: true });
  const course = el("div", { hidden: true }, el("h2", {}, "Cohort: ", el("bdi", {}, cohort)), el("div", { class: "charts" }, plots.map(({ element }) => element)));
  const options = REACHES.map(([value, name]) => el("option", { value, selected: value === by && "" }, name));
  const choice = el("select", { change: chooseWindow }, options);

  function chooseWindow() {
    by = choice.value;
    history.replaceState(null, "", linkTo("population", { cohort, by }));
    polling.again();
    readArchive();
  }

  async function readArchive() {
    if (by !== "weeks") return;
    archived = await ask("history-cohort", { cohort }, ARCHIVE_PATIENCE_MS).catch((error) => ({ problem: `The history could not be fetched: ${error.message}.` }));
  }

  function show({ latest, windows: recent, full }) {
    const windows = by === "weeks" ? (archived?.windows ?? []) : recent;
    const unread = by === "weeks" && (archived ? archived.problem : "Reading the archive.");
    cohorts.hidden = caveat.hidden = latest.length === 0;
    course.hidden = windows.length === 0;
    empty.hidden = windows.length > 0;
    refresh(cohorts, table(latest, cohort, by));
    refresh(caveat, "Vitals are the median (5th–95th percentile). NEWS2 is partial: pulse, breathing and SpO₂ only.", full && " There is no room for more cohorts.");
    refresh(empty, unread || `No ${by === "minute" ? by : "hour"} of this cohort has closed yet. Each is published shortly after it ends.`);
    if (windows.length) draw(plots, windows, by);
  }

  const polling = poll("population", () => ({ cohort, by: by === "minute" ? by : "hour" }), show, POLL_MS);
  readArchive();
  const toolbar = el("div", { class: "toolbar" }, heading("Population"), note("The latest window of each cohort"), el("label", {}, "By the", choice));
  return {
    element: el("div", {}, toolbar, cohorts, caveat, empty, course),
    destroy() {
      polling.stop();
      plots.forEach((plot) => plot.destroy());
    },
  };
}
