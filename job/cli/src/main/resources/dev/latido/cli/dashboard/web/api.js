// Asks the server. One question is open at a time, so a slow page only asks less often.
import { askForToken, token } from "./sign-in.js";
import { showLost, showStatus } from "./status.js";

const PATIENCE_MS = 5000;
let serverAheadMs = 0;
let user;

/** The name that a proxy gives, or undefined where none is set up. */
export const proxyUser = () => user;

const authorization = () => (token() ? { Authorization: `Bearer ${token()}` } : {});

/** The server's time, which is what Kafka's timestamps are compared with. */
export const serverNow = () => performance.now() + serverAheadMs;

export async function ask(name, parameters, patienceMs = PATIENCE_MS) {
  const response = await fetch(`api/${name}?${new URLSearchParams(parameters)}`, {
    headers: authorization(),
    signal: AbortSignal.timeout(patienceMs),
  });
  if (response.status === 401) {
    await askForToken();
    return ask(name, parameters, patienceMs);
  }
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  const answer = await response.json();
  serverAheadMs = answer.status.now_ms - performance.now();
  user = answer.status.user;
  return answer;
}

export async function acknowledge(given) {
  const response = await fetch("api/acknowledge", {
    method: "POST",
    headers: { ...authorization(), "Content-Type": "application/json" },
    body: JSON.stringify(given),
    signal: AbortSignal.timeout(2 * PATIENCE_MS),
  });
  if (!response.ok) throw new Error(await response.text());
}

/** Keeps asking, and hands each answer to show. again() asks at once, and stop() ends it. */
export function poll(name, parameters, show, everyMs = 1000) {
  let timer;
  let round = 0;
  const stop = () => {
    round++;
    clearTimeout(timer);
  };
  async function again() {
    stop();
    const asked = round;
    const answer = await ask(name, parameters()).catch(() => null);
    if (asked !== round) return;
    timer = setTimeout(again, everyMs);
    if (answer === null) return showLost();
    showStatus(answer.status);
    show(answer);
  }
  again();
  return { again, stop };
}
