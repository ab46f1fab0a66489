// Shows a chart's values under the pointer, or where it is tapped.
"use strict";

(() => {
  const HEIGHT_WEIGHT = 0.2; // A point is picked mostly by its place across the chart.
  const MARGIN_PX = 12;

  const tip = Object.assign(document.createElement("div"), { id: "values", hidden: true });
  const dot = Object.assign(document.createElement("div"), { id: "picked", hidden: true });
  tip.setAttribute("role", "status");
  document.body.append(tip, dot);

  function scaleOf(text) {
    const [kind, low, high] = text.split(" ");
    const straight = (value) => (kind === "log" ? Math.log10(Math.max(value, 0)) : value);
    const place = (value) => Math.min(Math.max((straight(value) - low) / (high - low), 0), 1);
    return { isTime: kind === "time", place };
  }

  function pointsOf(values) {
    return [...values.children].flatMap(({ dataset }) =>
      dataset.points.split(" ").map((point) => {
        const [x, y, high] = point.split(",");
        return { label: dataset.label, x, y, high };
      }));
  }

  function describe(point, yScale, quantity) {
    const text = (value) =>
      (yScale.isTime ? new Date(1000 * value).toISOString().slice(0, 10) : Number(value));
    let value = text(point.y);
    if (point.high !== undefined) value += point.high ? ` to ${text(point.high)}` : " or beyond";
    return `${point.label || quantity}: ${value}`;
  }

  function show(lines, left, top) {
    tip.replaceChildren(
      ...lines.map((textContent) => Object.assign(document.createElement("div"), { textContent })));
    tip.hidden = dot.hidden = false;
    const room = document.documentElement.clientWidth - tip.offsetWidth - MARGIN_PX;
    const centred = Math.max(MARGIN_PX, Math.min(left - tip.offsetWidth / 2, room));
    tip.style.left = `${scrollX + centred}px`;
    tip.style.top = `${scrollY + top - tip.offsetHeight - MARGIN_PX}px`;
    dot.style.left = `${scrollX + left}px`;
    dot.style.top = `${scrollY + top}px`;
  }

  function follow(event) {
    const plot = event.target.closest(".plot");
    const values = plot && plot.querySelector(".values");
    const points = values ? pointsOf(values) : [];
    if (points.length === 0) {
      tip.hidden = dot.hidden = true;
      return;
    }
    const box = plot.getBoundingClientRect();
    const [xScale, yScale] = [values.dataset.x, values.dataset.y].map(scaleOf);
    const left = (point) => box.left + box.width * xScale.place(point.x);
    const top = (point) => box.bottom - box.height * yScale.place(point.y);
    const distance = (point) =>
      Math.hypot(left(point) - event.clientX, HEIGHT_WEIGHT * (top(point) - event.clientY));
    const picked = points.reduce((best, point) => (distance(point) < distance(best) ? point : best));

    const label = (axis) => plot.parentElement.querySelector(`.${axis}-label`).textContent;
    const heading = xScale.isTime
      ? window.localTime(new Date(1000 * picked.x))
      : `${label("x")}: ${Number(picked.x)}`;
    const there = points.filter((point) => point.x === picked.x);
    show([heading, ...there.map((point) => describe(point, yScale, label("y")))],
      left(picked), top(picked));
  }

  document.addEventListener("pointermove", follow);
  document.addEventListener("pointerdown", follow);
})();
