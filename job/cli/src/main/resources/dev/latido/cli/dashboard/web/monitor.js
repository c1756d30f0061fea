// The scrolling strips of a patient's page, and their controls.
import { serverNow } from "./api.js";
import { el, fill, note, refresh } from "./dom.js";
import { Playhead, deviceTimes } from "./playhead.js";
import { strip } from "./strip.js";
import { duration } from "./words.js";

const FRAME_MS = matchMedia("(prefers-reduced-motion)").matches ? 1000 : 40;
// Under this quality a beat may well be noise, whatever its label.
const DOUBTFUL_QUALITY = 0.3;
const KINDS = { VENTRICULAR: "Ventricular", SUPRAVENTRICULAR: "Supraventricular" };
const kindOf = ({ label, quality }) => (quality < DOUBTFUL_QUALITY ? "Doubtful" : (KINDS[label] ?? "Beat"));
const PULSES = [{ name: "Pulse", topic: "pulses" }];
const BEATS = ["Beat", "Ventricular", "Supraventricular", "Doubtful"].map((name) => ({ name, topic: "beats", only: (beat) => kindOf(beat) === name }));

function channelChoice(name, topic, signals, redraw) {
  const select = el("select", { change: redraw });
  const element = el("label", { hidden: true }, name, select);
  return {
    element,
    channels: () => [Math.max(0, select.selectedIndex)],
    update() {
      const labels = signals.labels(topic);
      if (JSON.stringify(labels) !== JSON.stringify([...select.options].map(({ textContent }) => textContent))) {
        fill(select, labels.map((label) => el("option", {}, label)));
      }
      element.hidden = labels.length < 2;
    },
  };
}

function deviceChoice(signals, redraw) {
  const select = el("select", { change: () => (signals.prefer(select.selectedIndex ? select.value : null), redraw()) });
  const element = el("label", { hidden: true }, "Device", select);
  return {
    element,
    update() {
      const names = ["Newest", ...signals.rivals().sort()];
      if (JSON.stringify(names) !== JSON.stringify([...select.options].map(({ textContent }) => textContent))) {
        fill(select, names.map((name) => el("option", { value: name }, name)));
        signals.prefer(null);
      }
      element.hidden = names.length < 2;
    },
  };
}

export function monitor(signals) {
  const playhead = new Playhead();
  const device = deviceChoice(signals, draw);
  const lead = channelChoice("Lead", "ecg", signals, draw);
  const light = channelChoice("Light", "ppg", signals, draw);
  const ecg = strip({ title: "ECG", topic: "ecg", height: 200, unit: "mV", leastRange: 1, marks: BEATS, paper: true });
  const raw = strip({ title: "Raw PPG", topic: "ppg", height: 120, marks: PULSES });
  const cleaned = strip({ title: "Cleaned PPG", topic: "cleaned-ppg", height: 120, marks: PULSES });
  const motion = strip({ title: "Acceleration", topic: "accelerometer", height: 140, unit: "g", leastRange: 2, axis: "Seconds" });
  const strips = [ecg, raw, cleaned, motion];
  const state = note();
  const pause = el("button", { "aria-pressed": "false", click: togglePause }, "Freeze");
  let frozen = null;
  let times = {};
  let watched = null;
  let drawnAt = 0;
  let frame = requestAnimationFrame(animate);

  function togglePause() {
    frozen = frozen ? null : times;
    pause.ariaPressed = frozen !== null;
    draw();
  }

  function draw() {
    const arrival = playhead.advance(serverNow());
    times = frozen ?? deviceTimes(signals, ["ecg", "ppg", "accelerometer"], arrival);
    const drawOr = (plot, end, channels, name) => (end === undefined ? plot.explain(`No recent ${name}.`) : plot.draw(signals, channels, end));
    drawOr(ecg, times.ecg, lead.channels(), "ECG");
    drawOr(raw, times.ppg, light.channels(), "PPG");
    drawOr(motion, times.accelerometer, [...signals.labels("accelerometer").keys()], "acceleration");
    if (signals.of("pulses").length && !signals.of("cleaned-ppg").length) {
      cleaned.explain("Not available on this system.");
    } else {
      drawOr(cleaned, times.ppg, [0], "PPG");
    }
    const delay = Object.keys(times).length ? `${duration(serverNow() - arrival)} behind live` : "";
    const running = watched ? delay : "Not shown: too many patients are open at once.";
    refresh(state, frozen ? "Frozen" : running);
  }

  function animate(now) {
    frame = requestAnimationFrame(animate);
    if (watched === null || frozen || now - drawnAt < FRAME_MS) return;
    drawnAt = now;
    draw();
  }

  const toolbar = el("div", { class: "toolbar" }, el("h2", {}, "Waveforms"), state, device.element, lead.element, light.element, pause);
  return {
    element: el("section", { class: "monitor card" }, toolbar, strips.map(({ element }) => element)),
    update(patient, isWatched) {
      watched = isWatched;
      playhead.learn(patient, serverNow());
      device.update();
      lead.update();
      light.update();
    },
    destroy() {
      cancelAnimationFrame(frame);
      strips.forEach((plot) => plot.destroy());
    },
  };
}
