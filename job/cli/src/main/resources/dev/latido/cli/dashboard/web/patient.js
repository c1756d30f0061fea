// One patient's page.
import { alertList } from "./alerts.js";
import { poll } from "./api.js";
import { el, fill, heading, linkTo } from "./dom.js";
import { facts } from "./facts.js";
import { findings } from "./findings.js";
import { incidentList } from "./incidents.js";
import { monitor } from "./monitor.js";
import { Signals } from "./signals.js";
import { FURTHER_VITALS, MAIN_VITALS, quality, readings, tags } from "./vitals.js";

export function patientView(parameters) {
  const id = parameters.get("id") ?? "";
  const signals = new Signals();
  const parts = [alertList(), monitor(signals), findings(signals)];
  const [alerts, strips, plots] = parts.map(({ element }) => element);
  const incidents = incidentList();
  const labels = el("div");
  const numbers = el("div");
  const unknown = el("p", { class: "empty", hidden: true }, "No patient with this id has recent vitals or an open alert.");
  const body = el("div", { hidden: true }, el("div", { class: "bedside" }, el("aside", {}, numbers, incidents.element, alerts), strips), plots);

  function show({ patient, signals: fresh }) {
    unknown.hidden = Boolean(patient);
    body.hidden = !patient;
    fill(labels, patient && tags(patient));
    if (!patient) return;
    if (fresh) signals.add(fresh);
    numbers.className = patient.stale ? "stale" : "";
    fill(numbers, el("dl", { class: "vitals large" }, readings(patient, [...MAIN_VITALS, ...FURTHER_VITALS])), quality(patient), facts(patient, false));
    incidents.show(patient.incidents);
    parts.forEach((part) => part.update(patient, Boolean(fresh)));
  }

  const polling = poll("patient", () => ({ id, cursor: signals.cursor }), show);
  return {
    element: el("div", {}, el("div", { class: "toolbar" }, heading(el("bdi", {}, id)), labels, el("a", { href: linkTo("history", { id }) }, "History")), unknown, body),
    destroy() {
      polling.stop();
      parts.forEach((part) => part.destroy());
    },
  };
}
