// The alarm's sound. A browser allows none until the page has been used, so the page says when it is off.
import { refresh } from "./dom.js";

const EVERY_MS = 2500;
// Three pulses and then two, as a monitor's high-priority alarm has.
const PULSES_S = [0, 0.2, 0.4, 0.8, 1];
const button = document.getElementById("sound");
let audio = null;
let wanted = true;
let sounding = false;

const isOn = () => wanted && audio?.state === "running";

function show() {
  refresh(button, isOn() ? "Sound is on" : "Sound is off");
  button.className = isOn() ? "" : "off";
  button.dataset.sounding = sounding && isOn();
}

function start() {
  audio ??= Object.assign(new AudioContext(), { onstatechange: show });
  audio.resume().then(show);
}

function play() {
  if (!sounding || !isOn()) return;
  for (const at of PULSES_S.map((seconds) => audio.currentTime + seconds)) {
    const tone = new OscillatorNode(audio, { type: "triangle", frequency: 880 });
    tone.connect(new GainNode(audio, { gain: 0.3 })).connect(audio.destination);
    tone.start(at);
    tone.stop(at + 0.13);
  }
}

export function sound(should) {
  sounding = should;
  show();
}

button.addEventListener("click", () => {
  wanted = !isOn();
  start();
});
addEventListener("click", (event) => event.target !== button && wanted && start());
setInterval(play, EVERY_MS);
show();
