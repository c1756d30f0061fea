// The header and the banner: who has alerts, and whether the page can be believed.
import { badge, el, refresh } from "./dom.js";
import { sound } from "./sound.js";
import { clock, count, grouped, words } from "./words.js";

const [counts, link, banner] = ["counts", "link", "banner"].map((id) => document.getElementById(id));
const UNKNOWN = "Values are out of date, and new alerts will not show.";
const JOB = {
  SILENT: ["Not monitoring", "Patients are not being monitored."],
  STALLED: ["Stalled", "Alerts are late."],
  PARTLY_BLIND: ["Partly blind", "Some patients are not being monitored."],
};
let lastAnswer = null;

const message = (tone, title, text) => el("p", { class: tone }, el("strong", {}, title), " ", text);

function show(trusted, linkBadge, title, ...messages) {
  document.body.classList.toggle("untrusted", !trusted);
  document.title = title ? `${title} · Latido` : "Latido";
  refresh(link, linkBadge);
  refresh(banner, messages);
}

export function showLost() {
  sound(true);
  const since = lastAnswer ? ` since ${clock(lastAnswer)}` : "";
  const lost = message("high", `No connection to the dashboard${since}.`, `${UNKNOWN} Trying again.`);
  show(false, badge("high", "Offline"), "Offline", lost);
}

export function showStatus(status) {
  lastAnswer = Date.now();
  const tally = (tone) => badge(status[tone] ? tone : `${tone} none`, `${grouped(status[tone])} ${tone}`);
  refresh(counts, ["high", "medium", "low"].map(tally));
  const job = JOB[status.job];
  sound(status.sounding > 0 || Boolean(job) || status.feed === "LOST");
  if (status.feed === "LOST") {
    const lost = message("high", "No connection to Kafka.", UNKNOWN);
    lost.append(el("small", {}, status.problem));
    show(false, badge("high", "Offline"), "Offline", lost, job && message("high", job[1], status.job_cause));
  } else if (job) {
    show(status.job === "PARTLY_BLIND", badge("high", job[0]), job[0], message("high", job[1], status.job_cause));
  } else if (status.feed === "CATCHING_UP") {
    const behind = message("medium", "Catching up.", "Earlier records are being read, so alerts and values may not be current.");
    show(false, badge("medium", words(status.feed)), words(status.feed), behind);
  } else {
    const quiet = status.quiet && status.patients > 0;
    const alerted = status.high + status.medium + status.low;
    show(
      true,
      quiet ? badge("medium", "No results") : badge("good", "Live"),
      alerted ? `${alerted} with alerts` : "",
      quiet && message("medium", "No vitals are arriving.", "Either the job has stopped, or no device is sending."),
      status.full && message("medium", "The dashboard is full.", `It lists only ${count(status.patients, "patient")}.`),
      status.unreadable > 0 && message("low", `${count(status.unreadable, "record")} could not be read.`, "Check that the job and the dashboard are of one version."),
    );
  }
}
