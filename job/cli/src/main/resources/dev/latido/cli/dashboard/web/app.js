// Shows the view that the address names: #ward, #patient?id=…, #incidents, #history or #population.
import { historyView } from "./history.js";
import { incidentsView } from "./incidents.js";
import { patientView } from "./patient.js";
import { populationView } from "./population.js";
import { wardView } from "./ward.js";

const VIEWS = new Map([["#ward", wardView], ["#patient", patientView], ["#incidents", incidentsView], ["#history", historyView], ["#population", populationView]]);
const main = document.querySelector("main");
let view = null;
let wardAddress = "#ward";

function route() {
  const [name] = location.hash.split("?", 1);
  const parameters = new URLSearchParams(location.hash.slice(name.length));
  view?.destroy();
  view = (VIEWS.get(name) ?? wardView)(parameters);
  main.replaceChildren(view.element);
  for (const link of document.querySelectorAll(".top nav a")) {
    link.ariaCurrent = link.hash.split("?")[0] === (VIEWS.has(name) && name !== "#patient" ? name : "#ward") ? "page" : null;
  }
}

addEventListener("hashchange", ({ oldURL }) => {
  const from = new URL(oldURL).hash;
  if (from.startsWith("#ward")) wardAddress = from;
  route();
  scrollTo(0, 0);
  main.querySelector("h1").focus({ preventScroll: true });
});

addEventListener("keydown", (event) => {
  if (event.target.closest("input, select, dialog") || event.ctrlKey || event.metaKey || event.altKey) return;
  const search = main.querySelector("input[type=search]");
  if (event.key === "/" && search) {
    event.preventDefault();
    search.focus();
  } else if (event.key === "Escape" && !search) {
    location.hash = wardAddress;
  }
});

route();
