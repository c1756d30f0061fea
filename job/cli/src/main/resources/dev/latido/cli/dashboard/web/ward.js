// The ward: one page of patients, most urgent first.
import { alertLine, alertLineClass } from "./alerts.js";
import { poll } from "./api.js";
import { el, fill, heading, keyedList, linkTo, note, refresh } from "./dom.js";
import { facts } from "./facts.js";
import { incidentList } from "./incidents.js";
import { MAIN_VITALS, quality, readings, tags } from "./vitals.js";
import { count, grouped } from "./words.js";

const ALERTS_ON_A_TILE = 3;
const LONGEST_ID = 256;

function tile({ id }) {
  const link = el("a", { href: linkTo("patient", { id }) });
  const calls = incidentList();
  return {
    element: el("li", {}, link, calls.element),
    update(patient) {
      const { alerts } = patient;
      const calling = patient.incidents.filter((incident) => incident.calling);
      const level = ["HIGH", "MEDIUM", "LOW"].find((one) => [...alerts, ...calling].some(({ priority }) => priority === one));
      const urgency = level ? `alerted ${level.toLowerCase()}` : "";
      calls.show(calling.slice(0, ALERTS_ON_A_TILE));
      const unseen = alerts.length - ALERTS_ON_A_TILE;
      link.className = `tile card ${urgency} ${patient.stale ? "stale" : ""}`;
      fill(
        link,
        el("div", { class: "tile-head" }, el("h2", {}, el("bdi", {}, id)), tags(patient)),
        el("dl", { class: "vitals" }, readings(patient, MAIN_VITALS)),
        quality(patient),
        facts(patient, true),
        el(
          "div",
          { class: "tile-alerts" },
          alerts.slice(0, ALERTS_ON_A_TILE).map((alert) => el("div", { class: alertLineClass(alert) }, alertLine(alert))),
          unseen > 0 && note(`and ${unseen} more`),
          alerts.length + calling.length === 0 && note("No alerts"),
        ),
      );
    },
  };
}

export function wardView(parameters) {
  let page = Math.min(1e6, Math.max(1, parseInt(parameters.get("page"), 10) || 1));
  let pages = 1;
  const search = el("input", { type: "search", placeholder: "Patient id", maxlength: LONGEST_ID, value: parameters.get("search"), "aria-keyshortcuts": "/", input: () => turnTo(1) });
  let chosen = parameters.get("cohort") ?? "";
  const cohort = el("select", { change: () => ((chosen = cohort.value), turnTo(1)) });
  const previous = el("button", { click: () => page > 1 && turnTo(page - 1) }, "Previous");
  const next = el("button", { click: () => page < pages && turnTo(page + 1) }, "Next");
  const place = el("span");
  const pager = el("nav", { class: "toolbar", "aria-label": "Pages", hidden: true }, previous, place, next);
  const summary = note();
  const empty = el("p", { class: "empty", hidden: true });
  const tiles = el("ul", { class: "tiles" });
  const showTiles = keyedList(tiles, ({ id }) => id, tile);
  const question = () => ({ search: search.value, cohort: chosen, page });

  function turnTo(wanted) {
    page = wanted;
    history.replaceState(null, "", linkTo("ward", question()));
    polling.again();
  }

  const polling = poll("ward", question, (answer) => {
    const { patients, stale } = answer.status;
    ({ page, pages } = answer);
    const names = [...new Set(["", ...answer.cohorts.filter((name) => name !== "all"), chosen])];
    refresh(cohort, names.map((name) => el("option", { value: name }, name || "Everybody")));
    if (cohort.value !== chosen) cohort.value = chosen;
    document.querySelector("nav a[href^='#incidents']").href = chosen ? linkTo("incidents", { cohort: chosen }) : "#incidents";
    const found = search.value || chosen ? `${grouped(answer.found)} of ` : "";
    refresh(summary, `${found}${count(patients, "patient")}, most urgent first${stale ? ` · ${grouped(stale)} stale` : ""}`);
    refresh(place, `Page ${page} of ${pages}`);
    refresh(empty, patients ? "No patient fits that search." : "No patients yet. Each appears with their first vitals or alert.");
    empty.hidden = answer.found > 0;
    pager.hidden = pages === 1;
    previous.ariaDisabled = page === 1;
    next.ariaDisabled = page === pages;
    showTiles(answer.patients);
  });

  const toolbar = el("div", { class: "toolbar" }, heading("Ward"), summary, el("label", {}, "Cohort", cohort), el("label", {}, "Search", search));
  return { element: el("div", {}, toolbar, pager, tiles, empty), destroy: polling.stop };
}
