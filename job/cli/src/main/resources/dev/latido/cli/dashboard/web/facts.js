// What else a nurse must know of a patient: mutes, rejected signal, and each device's own word.
import { serverNow } from "./api.js";
import { el } from "./dom.js";
import { clock, count, duration, number, words } from "./words.js";

const REJECTED_SHOWN_MS = 600_000;

/** In brief, a device that is worn and a rejection's detail are left out. */
export function facts({ mutes, devices, rejected }, brief) {
  const item = (kind, ...text) => el("li", { class: kind }, ...text);
  const age = rejected && serverNow() - rejected.arrival_ms;
  const items = [
    ...mutes.map(({ type, until_ms: until }) => item("warning", `${words(type)} muted until ${clock(until)}`)),
    rejected && age < REJECTED_SHOWN_MS &&
      item("warning", `${count(rejected.count, "record")} rejected, last ${duration(age)} ago: ${brief ? words(rejected.reason) : rejected.detail}`),
    ...devices.filter(({ state }) => !brief || state !== "WORN").map(({ device_id: id, state, battery_percent: battery }) =>
      item(state === "WORN" ? "" : "warning", el("bdi", {}, id), `: ${words(state).toLowerCase()}`, battery !== null && `, battery ${number(battery)}%`)),
  ].filter(Boolean);
  return items.length > 0 && el("ul", { class: "facts" }, items);
}
