// Pointing at or tapping a curve shows that year's values. This runs as a part of bridge.js.
// The kernel words all years at once, so that moving along a curve needs no further message.

function readCurves(model) {
  const [tip, rule] = ["peda-tip", "peda-rule"].map((className) => Object.assign(document.createElement("div"), { className }));
  let chart, view, readings, x;

  const hide = () => { chart = view = readings = undefined; tip.remove(); rule.remove(); };
  const ask = () => view && model.send({ kind: "read", view });
  const show = () => {
    if (!readings?.length) return;
    const [plot, outer] = [chart.querySelector(".plotarea_background"), chart].map((part) => part.getBoundingClientRect());
    const distance = ([place]) => Math.abs(plot.left + place * plot.width - x);
    const [place, html] = readings.reduce((best, other) => (distance(other) < distance(best) ? other : best));
    const [left, top] = [plot.left - outer.left + place * plot.width, plot.top - outer.top];
    tip.innerHTML = html;
    chart.append(rule, tip);
    const beside = place > 0.5 ? left - tip.offsetWidth - 8 : left + 8;
    Object.assign(rule.style, { left: `${left}px`, top: `${top}px`, height: `${plot.height}px` });
    Object.assign(tip.style, { left: `${Math.max(0, Math.min(beside, outer.width - tip.offsetWidth))}px`, top: `${top}px` });
  };
  const point = ({ target, clientX }) => {
    const under = target.closest?.(".bqplot")?.closest("[class*=peda-view-]");
    if (under !== chart) {
      hide();
      chart = under;
      view = under?.className.match(/peda-view-(\d+)/)[1];
      ask();
    }
    x = clientX;
    show();
  };
  for (const name of ["pointermove", "pointerdown"]) document.addEventListener(name, point, true);
  model.on("change:query", () => { readings = undefined; tip.remove(); ask(); });
  model.on("msg:custom", (message) => {
    if (message.kind !== "readings" || message.view !== view) return;
    readings = message.readings;
    show();
  });
}
