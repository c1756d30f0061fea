// Incidents: a line each, the form that acknowledges one, and the list across the ward.
import { acknowledge, poll, proxyUser, serverNow } from "./api.js";
import { badge, el, fill, heading, keyedList, linkTo, note, refresh } from "./dom.js";
import { amount, clock, count, duration, words } from "./words.js";

const NAME_KEY = "latido-name";
const dialog = document.getElementById("acknowledge");
const [nameInput, noteInput] = dialog.querySelectorAll("input");
const problem = dialog.querySelector("[role=alert]");
// The calls that were acknowledged here, until the job confirms them.
const sent = new Map();
const CONFIRMED_WITHIN_MS = 10_000;
let asked = null;

const callOf = (incident) => `${incident.incident_id} ${incident.calls}`;

function askToAcknowledge(incident) {
  asked = incident;
  fill(dialog.querySelector("h2"), `${words(incident.type)}: `, el("bdi", {}, incident.patient_id));
  nameInput.value = proxyUser() ?? sessionStorage.getItem(NAME_KEY) ?? "";
  nameInput.readOnly = proxyUser() !== undefined;
  noteInput.value = "";
  problem.hidden = true;
  dialog.showModal();
}

dialog.querySelector("button[type=button]").addEventListener("click", () => dialog.close());
dialog.querySelector("form").addEventListener("submit", async (event) => {
  event.preventDefault();
  const incident = asked;
  sessionStorage.setItem(NAME_KEY, nameInput.value.trim());
  try {
    await acknowledge({ patient_id: incident.patient_id, incident_id: incident.incident_id, by: nameInput.value.trim(), note: noteInput.value.trim() || null });
    sent.set(callOf(incident), serverNow());
    dialog.close();
  } catch (error) {
    fill(problem, `Not acknowledged: ${error.message}.`).hidden = false;
  }
});

export function account(incident, zone) {
  return [
    `Since ${clock(incident.opened, zone)}`,
    incident.alerts > 1 && count(incident.alerts, "alert"),
    incident.longest_s && incident.unit === "s" ? `longest ${amount(incident.longest_s, "s")}` : incident.worst_value !== null && `worst ${amount(incident.worst_value, incident.unit)}`,
    incident.active ? "going on" : incident.end_reason && words(incident.end_reason).toLowerCase(),
    incident.calling && incident.calls > 1 && `called ${incident.calls} times`,
    incident.acknowledged_by && `acknowledged by ${incident.acknowledged_by} at ${clock(incident.acknowledged_time, zone)}`,
    incident.note && `“${incident.note}”`,
  ].filter(Boolean).join(", ");
}

function row(withPatient) {
  const [line, text] = [el("div"), note()];
  const button = el("button", { click: () => askToAcknowledge(latest) });
  let latest = null;
  return {
    element: el("div", { class: "incident" }, line, el("div", { class: "incident-foot" }, text, button)),
    update(incident) {
      latest = incident;
      line.className = `alert-line ${incident.priority.toLowerCase()} ${incident.calling ? "" : "cleared"}`;
      refresh(
        line,
        badge(incident.priority.toLowerCase(), words(incident.priority)),
        withPatient && el("a", { href: linkTo("patient", { id: incident.patient_id }) }, el("bdi", {}, incident.patient_id)),
        el("span", { class: "what" }, words(incident.type), incident.delayed && " (delayed)"),
        el("span", { class: "when" }, incident.state === "CLOSED" ? "Closed" : duration(serverNow() - incident.published_ms)),
      );
      refresh(text, account(incident));
      const waiting = serverNow() - sent.get(callOf(incident)) < CONFIRMED_WITHIN_MS;
      refresh(button, waiting ? "Sent" : "Acknowledge");
      button.disabled = waiting;
      button.hidden = !incident.calling;
    },
  };
}

export function incidentList(withPatient = false) {
  const element = el("div", { class: "incidents" });
  const show = keyedList(element, (incident) => incident.incident_id, () => row(withPatient));
  return { element, show };
}

export function incidentsView(parameters) {
  const list = incidentList(true);
  const empty = el("p", { class: "empty", hidden: true }, "No incidents yet.");
  const cohort = parameters.get("cohort") ?? "";
  const polling = poll("incidents", () => ({ cohort }), ({ incidents }) => {
    empty.hidden = incidents.length > 0;
    list.show(incidents);
  });
  const toolbar = el("div", { class: "toolbar" }, heading("Incidents"), note(`${cohort && `In ${cohort}. `}Those that wait for somebody come first, then the latest.`));
  return { element: el("div", {}, toolbar, list.element, empty), destroy: polling.stop };
}
