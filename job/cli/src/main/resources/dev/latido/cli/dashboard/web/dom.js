// Builds elements. A string only ever becomes a text node, so no id can become markup.

/** Makes an element. Attributes and children that are null, undefined or false are left out. */
export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (isGiven(value)) element.setAttribute(name, value);
  }
  return fill(element, ...children);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat().filter(isGiven));
  return element;
}

/** Fills an element only if it would change, so that a screen reader and a selection are left alone. */
export function refresh(element, ...children) {
  const next = fill(element.cloneNode(), ...children);
  if (!next.isEqualNode(element)) keepingFocus(() => fill(element, [...next.childNodes]));
}

/** Runs a change that moves or replaces elements, and gives the focus back to the same one or link. */
function keepingFocus(change) {
  const focused = document.activeElement;
  change();
  if (focused === document.activeElement) return;
  const successor = focused.isConnected ? focused : [...document.links].find((link) => link.href === focused.href);
  successor?.focus({ preventScroll: true });
}

/** Keeps one row for each item, in order. create(item) gives {element, update(item), destroy?()}. */
export function keyedList(parent, keyOf, create) {
  let rows = new Map();
  return (items) => {
    const next = new Map(items.map((item) => [keyOf(item), rows.get(keyOf(item)) ?? create(item)]));
    keepingFocus(() => {
      for (const [key, row] of rows) {
        if (next.has(key)) continue;
        row.destroy?.();
        row.element.remove();
      }
      [...next.values()].forEach(({ element }, i) => {
        if (parent.children[i] !== element) parent.insertBefore(element, parent.children[i] ?? null);
      });
    });
    items.forEach((item) => next.get(keyOf(item)).update(item));
    rows = next;
  };
}

export const heading = (...children) => el("h1", { tabindex: -1 }, ...children);
export const note = (...children) => el("p", { class: "note" }, ...children);
export const badge = (tone, text) => el("span", { class: `badge ${tone}` }, text);
export const linkTo = (view, parameters) => `#${view}?${new URLSearchParams(parameters)}`;

const isGiven = (value) => value !== null && value !== undefined && value !== false;
