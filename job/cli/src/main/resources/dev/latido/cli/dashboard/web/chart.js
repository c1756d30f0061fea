// A captioned plot that follows changing data, drawn by the LatidoPlots that the reports use.
import { el, note, refresh } from "./dom.js";

export function chart(title, height) {
  const caption = el("figcaption", {}, title);
  const remark = note();
  const holder = el("div", { class: "plot" });
  const empty = el("p", { class: "empty", hidden: true });
  let plot = null;
  let layout = null;

  function destroy() {
    plot?.destroy();
    holder.replaceChildren();
    plot = layout = null;
  }

  return {
    element: el("figure", {}, caption, remark, holder, empty),
    destroy,
    remark: (...children) => refresh(remark, ...children),
    /** Takes a spec with x, y and series, and maybe rules and spans. The figure must be on the page. */
    show(parts) {
      const spec = { title, height, rules: [], spans: [], ...parts };
      const wanted = JSON.stringify([spec.x.title, spec.y.title, spec.series.map(({ name }) => name)]);
      empty.hidden = true;
      if (wanted === layout) return plot.update(spec);
      destroy();
      plot = LatidoPlots.render(holder, spec);
      layout = wanted;
    },
    /** Says why there is nothing to draw. */
    explain(...children) {
      destroy();
      refresh(remark);
      refresh(empty, ...children);
      empty.hidden = false;
    },
  };
}

/** The ends of an axis that holds the values, at least leastRange apart and no higher than ceiling. */
export function rangeOf(values, leastRange, ceiling = Infinity) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value !== null) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  if (low > high) return { min: 0, max: leastRange };
  const half = 0.56 * Math.max(high - low, leastRange);
  const max = Math.min((low + high) / 2 + half, Math.max(ceiling, high));
  return { min: max - 2 * half, max };
}
