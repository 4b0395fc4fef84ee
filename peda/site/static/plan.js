// Shows a shared plan. Anybody can make a link, so every word comes from `planData`, and only numbers from the link.

const { texts, numbers, colours } = planData;
const own = (table, key) => (Object.keys(table).includes(key) ? table[key] : undefined);
const isTable = (value) => value?.constructor === Object;

function formatNumber(value) {
  const [whole, decimals] = String(value).split(".");
  return whole.replace(/\B(?=(\d{3})+$)/g, numbers.thousands) + (decimals ? numbers.decimal + decimals : "");
}

// The sender has rounded the figures. These two only write them, as rounding.py does.
function formatCount(count) {
  const rounded = Number(count.toPrecision(3));
  if (rounded < 1e6) return rounded ? formatNumber(rounded) : numbers.nobody;
  const [size, forms] = rounded < 1e9 ? [1e6, numbers.million] : [1e9, numbers.billion];
  const form = forms[new Intl.PluralRules(numbers.locale).select(rounded / size)];
  return fill(form, { number: formatNumber(rounded / size) });
}

function formatPercent(percent) {
  const text = { 0: numbers.under, 100: numbers.over }[percent] ?? fill(numbers.percent, { number: percent });
  // In Arabic the sign would change sides.
  return document.dir === "rtl" ? text.replace(/\d+%/, "\u2066$&\u2069") : text;
}

// The field `curves` of a link, as sharing.py writes it.
function areCurves({ first, unit, plan, baseline, last, start, deaths, cautions }) {
  const within = (high) => (value) => Number.isInteger(value) && value >= 0 && value <= high;
  const isCurve = (curve) => Array.isArray(curve) && curve.length === plan.length && curve.every(within(999));
  const endsAt = (curve, [count, percent]) => within(1e10)(count) && within(100)(percent)
    && (count ? Math.abs(curve[curve.length - 1] * unit - count) <= 0.05 * count + unit : percent === 0);
  return first === planData.baseYear && unit > 0 && within(1e7)(unit) && isCurve(plan) && isCurve(baseline)
    && plan.length > 1 && first + plan.length - 1 <= planData.lastYear
    && endsAt(plan, last[0]) && endsAt(baseline, last[1])
    && within(100)(start) && Number.isInteger(deaths) && within(1e10)(Math.abs(deaths)) && within(1000)(cautions);
}

// The same markup as charts/svg.py writes, from numbers that `areCurves` has checked.
function planFigure({ first, unit, plan, baseline }) {
  const highest = Math.max(...plan, ...baseline, 1) * unit;
  const power = 10 ** Math.max(Math.floor(Math.log10(highest / 5)), 0);
  const step = power * [1, 2, 5, 10].find((multiple) => highest <= 5 * power * multiple);
  const levels = Array.from({ length: Math.ceil(highest / step) + 1 }, (_, index) => index * step);
  const top = levels[levels.length - 1];
  const [size, title] = top >= 1e6 ? [1e6, texts.millions] : top >= 2e4 ? [1e3, texts.thousands] : [1, texts.people];
  const yearStep = [1, 2, 5, 10, 25].find((years) => plan.length <= 6 * years);
  const years = plan.map((_, index) => first + index).filter((year) => year % yearStep === 0);
  const x = (year) => (100 * (year - first)) / (plan.length - 1);
  const y = (count) => 100 - (100 * count) / top;
  const points = (curve) => curve.map((value, index) => `${x(first + index)} ${y(value * unit)}`);
  const plot = `<svg aria-hidden="true"><svg viewBox="0 0 100 100" preserveAspectRatio="none"><g fill="none">
    <path stroke="${colours.grid}" d="${levels.map((level) => `M0 ${y(level)}h100`).join("")}"/>
    <path fill="${colours.baseline}" opacity=".2" d="M${[...points(plan), ...points(baseline).reverse()]}"/>
    <path stroke="${colours.baseline}" stroke-width="2.5" stroke-dasharray="7 5" d="M${points(baseline)}"/>
    <path stroke="${colours.plan}" stroke-width="3.5" d="M${points(plan)}"/></g></svg>
    <g text-anchor="middle" transform="translate(0 20)">
    ${years.map((year) => `<text x="${x(year)}%" y="100%">${year}</text>`).join("")}</g>
    <g text-anchor="end" transform="translate(-7 5)">
    ${levels.map((level) => `<text y="${y(level)}%">${formatNumber(level / size)}</text>`).join("")}</g></svg>`;
  const key = (name, shape) => element("li", { className: `key-${shape}`, style: `--colour:${colours[name]}` }, texts[name]);
  const legend = element("ul", {}, key("baseline", "dashed"), key("plan", "solid"));
  const figure = element("figure", { className: "peda-figure" }, element("figcaption", {}, legend, element("div", {}, title)));
  figure.insertAdjacentHTML("beforeend", plot);
  return element("div", { className: "charts" }, figure);
}

// What a plan starts from and changes, by the page's own names. Keys that it does not know are assumptions.
function planCaption({ base }, changedKeys) {
  const story = own(planData.storyNames, base);
  const names = new Set(changedKeys.map((key) => own(planData.levers, key.split(".")[0]) ?? texts.assumptions));
  const changes = names.size && fill(texts.changes, { names: [...names].join(" · ") });
  return [story && fill(texts.story, { scenario: story }), changes].filter(Boolean).join(" ");
}

// `startingPoint` is the page's own sentence on whose figure it starts from, if that holds for the plan too.
function planParts(state, changedKeys, startingPoint) {
  const { curves } = state;
  const year = curves.first + curves.plan.length - 1;
  const warning = (text) => element("p", { className: "warning" }, text);
  const figures = ["plan", "baseline"].map((name, index) => {
    const [count, percent] = curves.last[index];
    const value = count ? `${formatCount(count)} (${formatPercent(percent)})` : formatCount(count);
    return element("div", {}, element("dt", {}, texts[name]), element("dd", {}, value));
  });
  const start = startingPoint ?? fill(texts.start, { share: formatPercent(curves.start), year: curves.first });
  const deaths = { year, count: formatCount(Math.abs(curves.deaths)) };
  return [
    curves.deaths > 0 && warning(fill(texts.moreDeaths, deaths)),
    curves.deaths < 0 && element("h2", {}, fill(texts.fewerDeaths, deaths)),
    element("h2", {}, fill(texts.dated, { value: texts.title, year })),
    element("dl", { className: "last" }, ...figures),
    element("p", { className: "start" }, start),
    planFigure(curves),
    curves.cautions && warning(texts.cautions),
    element("p", {}, planCaption(state, changedKeys)),
  ].filter(Boolean);
}

// `state` is what the link holds, and `query` the link that the page passes on.
function showPlan(state, query) {
  const { base, curves, set = {} } = state;
  const isPlan = state.country === data.country && typeof base === "string" && isTable(set);
  if (!isPlan || (curves !== undefined && !areCurves(curves))) throw new Error("no plan for this country");
  if (state.uploaded) return showWithoutFigures(query);

  const changedKeys = Object.keys(set).filter((key) => !planData.officialKeys.includes(key));
  const hasOurFigures = planData.officialKeys.every((key) => set[key] === planData.official[key]);
  const ourLast = hasOurFigures && !changedKeys.length && own(planData.stories, base);
  if (ourLast && (!curves || String(ourLast) === String(curves.last))) return wholePage.then(() => adopt(base, query));
  if (!curves) return showWithoutFigures(query);
  const hasOurStart = hasOurFigures && planData.start && Math.abs(curves.start - planData.start.percent) < 0.51;
  const startingPoint = hasOurStart ? planData.start.text : undefined;
  section("plan").querySelector(".go").before(...planParts(state, changedKeys, startingPoint));
  return adopt("plan", query);
}
