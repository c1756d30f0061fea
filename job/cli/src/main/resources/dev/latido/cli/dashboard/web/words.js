// Turns the job's codes, numbers and times into words.
const PHRASES = {
  SPO2_LOW: "SpO₂ low",
  ONE_WAVELENGTH: "Needs red and infrared",
  NO_DC_LEVEL: "Needs raw light levels",
  SIMSON: "Simson",
};
const UNITS = [["d", 86400], ["h", 3600], ["min", 60]];

export const ABSENT = "–";

/** ECG_POOR_SIGNAL becomes "ECG poor signal". */
export function words(code) {
  if (Object.hasOwn(PHRASES, code)) return PHRASES[code];
  const text = code.toLowerCase().replaceAll("_", " ").replace(/\b(ecg|ppg|qrs|fir)\b/g, (word) => word.toUpperCase());
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export const number = (value, decimals = 0) => (typeof value === "number" ? value.toFixed(decimals) : ABSENT);
export const grouped = (n) => n.toLocaleString("en");
export const count = (n, noun) => `${grouped(n)} ${noun}${n === 1 ? "" : "s"}`;

/** In UCUM, 1 is no unit, braces hold what is counted, and brackets a customary unit. */
export const amount = (value, unit) => `${Number(value.toPrecision(3))} ${(unit ?? "").replace(/^1$|[{}[\]]/g, "")}`.trim();

export function duration(milliseconds) {
  const seconds = Math.max(0, milliseconds / 1000);
  const [unit, size] = UNITS.find(([, each]) => seconds >= 2 * each) ?? ["s", 1];
  return `${grouped(Math.floor(seconds / size))} ${unit}`;
}

/** The time of day in a zone or else the browser's, with the date unless it is the browser's today. */
export function clock(time, timeZone) {
  const date = new Date(time);
  const today = !timeZone && date.toDateString() === new Date().toDateString();
  return date.toLocaleString(undefined, { dateStyle: today ? undefined : "medium", timeStyle: "medium", timeZone });
}
