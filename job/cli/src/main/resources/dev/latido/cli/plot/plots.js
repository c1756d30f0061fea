// Draws the plots that dev.latido.cli.plot.Plot describes. uPlot gives the scales, axes and zoom;
// the series are drawn here, because each has x values of its own.
"use strict";
const LatidoPlots = (() => {
  const COLOURS = 8;
  const DASHES = [[], [], [7, 3], [2, 3], [9, 3, 2, 3]];
  const FONT = "system-ui, sans-serif";

  // ECG paper runs at 25 mm/s with 10 mm/mV, and has a heavier line every 5 mm.
  const MM_A_SECOND = 25;
  const MM_A_MILLIVOLT = 10;
  const CLOCK_STEPS_S = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14400, 21600, 43200, 86400];

  const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue("--" + name).trim();
  const xAt = (series, i) => (series.x ? series.x[i] : series.start + i * series.step);
  const shown = (value) => String(Number(value.toPrecision(Math.abs(value) < 1e5 ? 5 : 10)));

  /** Returns the range of an axis: its own ends, or else a little more than holds the data. */
  function extent(spec, side) {
    const axis = spec[side];
    let low = Infinity;
    let high = -Infinity;
    const hold = (value) => {
      if (value === null || (axis.log && value <= 0)) return;
      low = Math.min(low, value);
      high = Math.max(high, value);
    };
    for (const series of spec.series) {
      series.y.forEach((y, i) => hold(side === "x" ? xAt(series, i) : y));
      if (series.kind === "bars" && side === "y") hold(0);
    }
    spec.rules.filter((rule) => rule.axis === side).forEach((rule) => hold(rule.at));
    if (axis.categories) return [-0.5, axis.categories.length - 0.5];
    if (low > high) [low, high] = [1, 10];
    if (axis.log) return [axis.min ?? low / 1.2, axis.max ?? high * 1.2];
    const bars = spec.series.find((series) => series.kind === "bars");
    const margin = side === "y" || spec.series.some((series) => series.kind === "scatter") ? 0.07 : 0;
    let pad = high > low ? (high - low) * margin : Math.abs(low) / 20 || 1;
    if (bars && side === "x") pad = barStep(bars) * 0.6;
    const floor = bars && side === "y" && low === 0 ? 0 : low - pad;
    return [axis.min ?? floor, axis.max ?? high + pad];
  }

  function barStep(series) {
    const steps = series.y.slice(1).map((_, i) => Math.abs(xAt(series, i + 1) - xAt(series, i)));
    return steps.reduce((least, step) => (step > 0 ? Math.min(least, step) : least), steps[0] || 1);
  }

  /** A mark's colour says what it means: only a ventricular beat is a warning. */
  function toneOf(spec, series) {
    if (series.kind !== "marks") return "series-" + (spec.series.indexOf(series) % COLOURS);
    return /^ventricular/i.test(series.name) ? "high" : /^supraventricular/i.test(series.name) ? "series-7" : /^doubtful/i.test(series.name) ? "muted" : "series-2";
  }

  /** On paper the voltage axis follows from the time axis, so that the grid's boxes are square. */
  function paperRange(chart, spec) {
    const [low, high] = extent(spec, "y");
    const [from, to] = [chart.scales.x.min, chart.scales.x.max];
    if (!(chart.bbox?.width > 0 && to > from)) return [low, high];
    const half = ((chart.bbox.height / chart.bbox.width) * (to - from) * MM_A_SECOND) / MM_A_MILLIVOLT / 2;
    return [(low + high) / 2 - half, (low + high) / 2 + half];
  }

  function drawPaper(chart) {
    const pen = chart.ctx;
    const { left, top, width, height } = chart.bbox;
    const millimetre = width / (chart.scales.x.max - chart.scales.x.min) / MM_A_SECOND;
    pen.fillStyle = colour("series-3");
    for (const [side, perUnit] of [["x", MM_A_SECOND], ["y", MM_A_MILLIVOLT]]) {
      for (let mm = Math.ceil(chart.scales[side].min * perUnit); mm <= chart.scales[side].max * perUnit; mm++) {
        if (mm % 5 !== 0 && millimetre < 2.5) continue;
        const at = Math.round(chart.valToPos(mm / perUnit, side, true));
        pen.globalAlpha = mm % 5 === 0 ? 0.3 : 0.1;
        pen.fillRect(...(side === "x" ? [at, top, 1, height] : [left, at, width, 1]));
      }
    }
    pen.globalAlpha = 1;
  }

  /** Sets the colour and dash of a series. Dashes and shapes tell series apart without colour. */
  function style(pen, spec, series, scale) {
    const lines = spec.series.filter((other) => other.kind === "line");
    const dash = series.kind === "line" && series.y.length < 300 ? lines.indexOf(series) % DASHES.length : 0;
    pen.strokeStyle = pen.fillStyle = colour(toneOf(spec, series));
    pen.lineWidth = (series.y.length < 300 ? 2 : 1.3) * scale;
    pen.lineJoin = "round";
    pen.setLineDash(DASHES[dash].map((length) => length * scale));
  }

  function symbol(pen, spec, series, x, y, scale) {
    const points = spec.series.filter((other) => other.kind === "scatter" || other.kind === "marks");
    const corners = [16, 3, 4, 5][points.indexOf(series) % 4];
    const crowded = series.kind === "scatter" && series.y.length > 200;
    const radius = (crowded ? 2.2 : 4) * (corners < 16 ? 1.25 : 1) * scale;
    pen.globalAlpha = crowded ? 0.45 : 0.9;
    pen.beginPath();
    for (let corner = 0; corner < corners; corner++) {
      const angle = (2 * Math.PI * corner) / corners;
      pen.lineTo(x + radius * Math.sin(angle), y - radius * Math.cos(angle));
    }
    pen.fill();
    pen.globalAlpha = 1;
  }

  function drawSeries(chart, spec, series) {
    const pen = chart.ctx;
    const px = (x) => chart.valToPos(x, "x", true);
    const py = (y) => chart.valToPos(y, "y", true);
    const present = (i) => typeof series.y[i] === "number" && !(spec.y.log && series.y[i] <= 0);
    const bars = spec.series.filter((other) => other.kind === "bars");
    const barWidth = series.kind === "bars" ? (barStep(series) * 0.8) / bars.length : 0;
    style(pen, spec, series, devicePixelRatio);
    pen.beginPath();
    series.y.forEach((y, i) => {
      if (!present(i)) return;
      const x = xAt(series, i);
      if (series.kind === "bars") {
        const left = x + barWidth * (bars.indexOf(series) - bars.length / 2);
        const base = py(spec.y.log ? chart.scales.y.min : 0);
        pen.fillRect(px(left), base, px(left + barWidth) - px(left), py(y) - base);
      } else if (series.kind !== "line") {
        symbol(pen, spec, series, px(x), py(y), devicePixelRatio);
      } else if (present(i - 1)) {
        pen.lineTo(px(x), py(y));
      } else {
        pen.moveTo(px(x), py(y));
        if (!present(i + 1)) pen.fillRect(px(x) - 1.5, py(y) - 1.5, 3, 3);
      }
    });
    if (series.kind === "line") pen.stroke();
  }

  /** Writes a label inside the plot, below any earlier label that it would cover. */
  function label(chart, placed, text, x, y) {
    if (!text) return;
    const pen = chart.ctx;
    const box = chart.bbox;
    const line = 14 * devicePixelRatio;
    const width = pen.measureText(text).width + line / 2;
    const left = Math.max(box.left, Math.min(x, box.left + box.width - width));
    let top = Math.max(box.top, y);
    const covers = (other) =>
      left < other.left + other.width && other.left < left + width && Math.abs(top - other.top) < line;
    for (let moves = 0; placed.some(covers); moves++, top += line) {
      if (moves === 2) return;
    }
    placed.push({ left, top, width });
    pen.lineWidth = 3 * devicePixelRatio;
    pen.strokeStyle = colour("card");
    pen.fillStyle = colour("ink");
    pen.strokeText(text, left + line / 4, top + 2);
    pen.fillText(text, left + line / 4, top + 2);
  }

  function draw(chart, spec, hidden) {
    const pen = chart.ctx;
    const { left, top, width, height } = chart.bbox;
    const labels = [];
    pen.save();
    pen.beginPath();
    pen.rect(left, top, width, height);
    pen.clip();
    if (spec.paper) {
      drawPaper(chart);
      labels.push(["25 mm/s, 10 mm/mV", left + width, top + height - 16 * devicePixelRatio]);
    }
    pen.fillStyle = colour("series-4");
    pen.globalAlpha = 0.16;
    for (const span of spec.spans) {
      const [from, to] = [span.from, span.to].map((x) => chart.valToPos(x, "x", true));
      pen.fillRect(from, top, Math.max(to - from, 2), height);
      if (to >= left && from <= left + width) labels.push([span.label, from, top]);
    }
    pen.globalAlpha = 1;
    spec.series.filter((series) => !hidden.has(series.name)).forEach((series) => drawSeries(chart, spec, series));
    pen.strokeStyle = colour("muted");
    pen.lineWidth = devicePixelRatio;
    pen.setLineDash([5 * devicePixelRatio, 4 * devicePixelRatio]);
    for (const rule of spec.rules) {
      const at = Math.round(chart.valToPos(rule.at, rule.axis, true)) + 0.5;
      const upright = rule.axis === "x";
      if (upright ? at < left || at > left + width + 1 : at < top || at > top + height + 1) continue;
      pen.beginPath();
      pen.moveTo(upright ? at : left, upright ? top : at);
      pen.lineTo(upright ? at : left + width, upright ? top + height : at);
      pen.stroke();
      labels.push([rule.label, upright ? at : left + width, upright ? top : at - 16 * devicePixelRatio]);
    }
    pen.setLineDash([]);
    pen.font = `${12 * devicePixelRatio}px ${FONT}`;
    pen.textAlign = "left";
    pen.textBaseline = "top";
    const placed = [];
    labels.forEach(([text, x, y]) => label(chart, placed, text, x, y));
    pen.restore();
  }

  function axisOptions(axis, upright, paper) {
    const tick = (value) => (value === null ? "" : String(Number(value.toPrecision(12))));
    const options = {
      label: axis.title || undefined,
      labelSize: 20,
      labelFont: `12px ${FONT}`,
      font: `12px ${FONT}`,
      stroke: () => colour("muted"),
      grid: { show: !paper, stroke: () => colour("grid"), width: 1 },
      ticks: { stroke: () => colour("line"), width: 1, size: 4 },
      size: (_, ticks) => (upright ? Math.max(44, 14 + 7.5 * Math.max(0, ...(ticks ?? []).map((t) => t.length))) : 26),
      values: (_, ticks) => ticks.map(tick),
    };
    if (axis.clock) {
      const { zero, unit, zone } = axis.clock;
      options.space = 80;
      options.incrs = CLOCK_STEPS_S.map((seconds) => (1000 * seconds) / unit);
      options.splits = (_, __, low, high, step) => {
        const first = Math.ceil((low + zero / unit) / step) * step - zero / unit;
        return Array.from({ length: Math.floor((high - first) / step) + 1 }, (___, i) => first + i * step);
      };
      options.values = (_, ticks, __, ___, step) => {
        const days = (ticks.at(-1) - ticks[0]) * unit > 36 * 3_600_000;
        const parts = days ? { weekday: "short", hour: "2-digit", minute: "2-digit" } : { timeStyle: step * unit < 59_999 ? "medium" : "short" };
        const format = { ...parts, hourCycle: "h23", timeZone: zone };
        return ticks.map((at) => new Date(Math.round(zero + at * unit)).toLocaleTimeString(undefined, format));
      };
    }
    if (axis.categories) {
      options.splits = () => axis.categories.map((_, i) => i);
      options.values = () => axis.categories;
      options.grid.show = false;
    }
    return options;
  }

  function legend(spec, hidden, redraw) {
    return spec.series.filter((series) => series.name).map((series) => {
      const key = Object.assign(document.createElement("canvas"), { width: 44, height: 24 });
      const pen = key.getContext("2d");
      style(pen, spec, series, 2);
      if (series.kind === "line") {
        pen.lineWidth = 4;
        pen.moveTo(0, 12);
        pen.lineTo(44, 12);
        pen.stroke();
      } else if (series.kind === "bars") pen.fillRect(8, 2, 28, 20);
      else symbol(pen, spec, series, 22, 12, 2.2);
      const button = document.createElement("button");
      button.append(key, series.name);
      button.setAttribute("aria-pressed", String(!hidden.has(series.name)));
      button.onclick = () => {
        if (!hidden.delete(series.name)) hidden.add(series.name);
        button.setAttribute("aria-pressed", String(!hidden.has(series.name)));
        redraw();
      };
      return button;
    });
  }

  /** Draws a plot into an element. The result's update(spec) shows new data of the same series. */
  function render(element, first) {
    let spec = first;
    const hidden = new Set();
    const keys = Object.assign(document.createElement("div"), { className: "legend" });
    const readout = Object.assign(document.createElement("span"), { className: "readout" });
    const holder = document.createElement("div");
    holder.setAttribute("role", "img");
    holder.setAttribute("aria-label", `${spec.title}: ${spec.y.title} against ${spec.x.title}`);
    element.replaceChildren(keys, holder);
    const data = () => [extent(spec, "x"), extent(spec, "y")];
    const showCursor = ({ cursor }) => {
      const at = (position, scale) => shown(chart.posToVal(position, scale));
      readout.textContent = cursor.left >= 0 ? `${at(cursor.left, "x")}, ${at(cursor.top, "y")}` : "";
    };
    const fitPaper = (self, side) => {
      if (!spec.paper || side === "y") return;
      requestAnimationFrame(() => {
        const [min, max] = paperRange(self, spec);
        if (Math.abs(max - self.scales.y.max) > 0.01) self.setScale("y", { min, max });
      });
    };
    const chart = new uPlot(
      {
        width: element.clientWidth,
        height: spec.height,
        padding: [8, 30, 0, 0],
        legend: { show: false },
        cursor: { points: { show: false } },
        scales: {
          x: { time: false, distr: spec.x.log ? 3 : 1, range: (_, low, high) => [low, high] },
          y: { distr: spec.y.log ? 3 : 1, range: (self) => (spec.paper ? paperRange(self, spec) : extent(spec, "y")) },
        },
        axes: [axisOptions(spec.x, false, spec.paper), axisOptions(spec.y, true, spec.paper)],
        series: [{}, { paths: () => null, points: { show: false } }],
        hooks: { draw: [(self) => draw(self, spec, hidden)], setCursor: [showCursor], setSize: [fitPaper], setScale: [fitPaper] },
      },
      data(),
      holder,
    );
    keys.append(...legend(spec, hidden, () => chart.redraw()), readout);
    const resizing = new ResizeObserver(() => {
      const width = element.clientWidth;
      if (width > 0 && width !== chart.width) chart.setSize({ width, height: spec.height });
    });
    resizing.observe(element);
    return {
      update(next) {
        spec = next;
        chart.setData(data());
      },
      destroy() {
        resizing.disconnect();
        chart.destroy();
      },
    };
  }

  /** Draws the plots of a saved page. Those in a closed section wait until it is opened. */
  function renderPage() {
    for (const source of document.querySelectorAll(".plot > script")) {
      if (!source.closest("details:not([open])")) render(source.parentElement, JSON.parse(source.textContent));
    }
  }

  document.addEventListener("DOMContentLoaded", renderPage);
  document.addEventListener("toggle", renderPage, true);
  return { render };
})();
