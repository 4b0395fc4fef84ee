// The sliders of a country's light page. The model has worked out and drawn every stop, and this only shows them.
// `sliderData` comes with the page, and has the first lever's stops. The other levers' come in a file of their own.

const GLIDE_MILLISECONDS = 220;
const NUMBER = /-?[\d.]+/g;

const { levers, texts: sliderTexts } = sliderData;
const movable = document.querySelector(".movable");
const [words, charts, controls, notes, go] = [".words", ".charts", ".sliders", ".notes", ".go"].map((part) => movable.querySelector(part));
const loading = controls.firstElementChild;
const liveLink = go.querySelector("a");
const remark = element("span", { className: "remark" });
let moved; // the lever that is off its baseline, if any
let putBack; // the lever that went back for it, and the stop that it left
let unmoved; // the addresses that hold while no lever is moved
let frame;

const hasStops = (lever) => Boolean(lever.stops);
const stopOf = (lever) => lever.stops[lever.input.value];
const asQuery = (lever, stop = stopOf(lever)) => `${lever.key}=${stop.value}`;
const liveQuery = (moves) => `country=${data.country}&${moves}&lang=${document.documentElement.lang}`;

// Replaces the charts. Each shape starts as the one that it replaces, and one that replaces none fades in.
function glideTo(html) {
  const shapes = () => new Map([...charts.children].flatMap((figure, index) => [...figure.querySelectorAll("path")].map((path) => {
    const [fill, stroke, d] = ["fill", "stroke", "d"].map((name) => path.getAttribute(name));
    const places = d.match(NUMBER).map(Number);
    return [[index, fill, stroke, places.length].join(), { path, d, places }];
  })));
  cancelAnimationFrame(frame);
  const [before, { scrollLeft }] = [shapes(), charts];
  charts.innerHTML = html;
  if (scrollLeft) charts.scrollLeft = scrollLeft;
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  const gliding = [];
  for (const [kind, shape] of shapes()) {
    const from = before.get(kind);
    if (!from) shape.path.animate([{ opacity: 0, offset: 0 }], GLIDE_MILLISECONDS);
    else if (from.d !== shape.d) gliding.push({ ...shape, from: from.places });
  }
  const began = performance.now();
  const draw = () => {
    const left = Math.max(1 - (performance.now() - began) / GLIDE_MILLISECONDS, 0) ** 2;
    for (const { path, d, places, from } of gliding) {
      let index = -1;
      const between = () => (index++, ` ${(places[index] + left * (from[index] - places[index])).toFixed(1)}`);
      path.setAttribute("d", left ? d.replace(NUMBER, between) : d);
    }
    if (left) frame = requestAnimationFrame(draw);
  };
  draw();
}

function showReading(lever) {
  const { reading } = stopOf(lever);
  lever.row.querySelector("b").textContent = reading;
  lever.row.classList.toggle("changed", lever === moved);
  lever.input.setAttribute("aria-valuetext", reading);
}

// Puts `lever` at a position, and every other at its baseline.
function move(lever, position) {
  if (moved && moved !== lever) putBack = { lever: moved, stop: stopOf(moved) };
  for (const each of levers) each.input.value = each === lever ? position : each.home;
  // Texts keep their room during a drag, or the chart would jump at every line that they lose.
  for (const part of [words, notes]) part.style.minHeight = moved === lever ? `${part.offsetHeight}px` : "";
  moved = position === lever.home ? undefined : lever;
  if (putBack?.lever === lever) putBack = undefined;
  levers.filter(hasStops).forEach(showReading);
  pageClasses.remove("awaiting");

  const stop = stopOf(lever);
  const html = (part) => stop[part].map((position) => lever.pieces[position]).join("");
  words.innerHTML = html("words");
  notes.innerHTML = html("notes");
  glideTo(html("charts"));
  movable.classList.toggle("moved", Boolean(moved));
  const moves = [moved && asQuery(moved), putBack && asQuery(putBack.lever, putBack.stop)].filter(Boolean);
  liveLink.search = moves.length ? liveQuery(moves.join("&")) : unmoved.live;
  liveLink.dataset.move = moved ? fill(sliderTexts.move, { lever: lever.label, reading: stop.reading }) : "";
  tell(putBack && fill(sliderTexts.putBack, { lever: putBack.lever.label }));
}

function tell(news) {
  const text = news || sliderTexts.one;
  if (remark.textContent !== text) remark.textContent = text; // or a screen reader would repeat it
  go.classList.toggle("telling", Boolean(news));
}

// A move's address is that of shared plans, whose preview has no figure for it to contradict.
function writeAddress(hash = moved || movable.matches(".default") ? "" : `#${movable.dataset.story}`) {
  const query = moved ? `?${asQuery(moved)}` : unmoved.search;
  const path = moved && location.protocol !== "file:" ? "plan.html" : unmoved.path;
  for (const link of document.querySelectorAll(".languages a")) Object.assign(link, { search: query, hash });
  history.replaceState(null, "", path + query + hash);
}

// The levers that the address moves. A story in its fragment, or a whole plan, comes before them.
function linkedLevers() {
  const query = new URLSearchParams(location.search);
  if (linkable.stories.includes(location.hash.slice(1)) || location.hash === "#plan" || query.has("state")) return [];
  const read = (text) => Number(text.trim().replace(/[.,;:!?)]+$/, "").replace(",", ".") || NaN);
  return levers.filter(({ key }) => query.has(key)).map((lever) => ({ lever, value: read(query.get(lever.key)) }));
}

// A link's value is a stop's, unless somebody typed it or the site has been built again from other figures.
function readAddress() {
  const linked = linkedLevers();
  const isDamaged = linked.some(({ value }) => !Number.isFinite(value));
  moved = putBack = undefined;
  if (isDamaged) document.getElementById("damaged").hidden = false;
  if (isDamaged || !linked.length) {
    move(levers[0], levers[0].home);
    if (levers.some(({ key }) => new URLSearchParams(location.search).has(key))) writeAddress(location.hash);
    return;
  }
  const [{ lever, value }, ...others] = linked;
  const moves = linked.map((each) => asQuery(each.lever, each)).join("&");
  pageClasses.toggle("awaiting", !hasStops(lever));
  if (hasStops(lever)) showNearest(lever, value, others.length > 0);
  for (const link of document.querySelectorAll(".languages a")) link.search = moves;
  liveLink.search = liveQuery(moves);
}

function showNearest(lever, value, isOneOfSeveral) {
  const distances = lever.stops.map((stop) => Math.abs(stop.value - value));
  const least = Math.min(...distances);
  makeDefault(movable.dataset.story);
  move(lever, distances.indexOf(least));
  if (least || isOneOfSeveral) tell(isOneOfSeveral ? sliderTexts.several : sliderTexts.nearest);
  uncover(lever);
}

// Takes what stop_markup.py has written for some of the levers.
function addStops({ pieces, stops }) {
  for (const lever of levers.filter(({ key }) => key in stops)) {
    Object.assign(lever, { pieces, stops: stops[lever.key] });
    lever.input.disabled = false;
  }
}

// The stops are a script, because a page in a folder on disk may load a script and not data.
async function loadLaterStops() {
  const news = controls.querySelector(".later");
  // Otherwise nothing is said, as a line that came and went would move the first slider under the finger.
  news.replaceChildren(pageClasses.contains("awaiting") ? loading : "");
  try {
    await new Promise((onload, onerror) => addToHead("script", { src: linkable.stopsFile, onload, onerror }));
    addStops(JSON.parse(await unpack(packedStops)));
  } catch {
    const retry = element("button", { onclick: loadLaterStops }, sliderTexts.retry);
    news.replaceChildren(element("p", { className: "warning", role: "alert" }, `${sliderTexts.failed} `, retry));
    return;
  }
  news.replaceChildren();
  if (pageClasses.contains("awaiting")) readAddress();
}

async function showSliders() {
  addToHead("style", { textContent: sliderData.style });
  controls.innerHTML = sliderData.controls;
  unmoved = { path: location.pathname, search: asked.has("state") ? location.search : "", live: liveLink.search };
  for (const lever of levers) {
    const input = document.getElementById(`slider-${lever.key}`);
    Object.assign(lever, { input, row: input.closest(".slider") });
    input.addEventListener("input", () => move(lever, Number(input.value)));
    input.addEventListener("change", () => {
      controls.querySelector(".spoken").textContent = `${words.firstChild.textContent} ${words.lastChild.textContent}`;
      uncover(lever);
      writeAddress();
    });
    input.addEventListener("keyup", () => uncover(lever));
  }
  remark.setAttribute("role", "status");
  liveLink.querySelector("b").textContent = sliderTexts.combine;
  go.prepend(remark);
  charts.tabIndex = 0; // on a phone they scroll sideways
  addEventListener("hashchange", readAddress);
  // Going back to a move changes more than the fragment, and then the browser does not announce it.
  addEventListener("popstate", () => setTimeout(() => dispatchEvent(new Event("hashchange"))));
  addEventListener("resize", () => { words.style.minHeight = ""; });
  addStops(sliderData.first);
  readAddress();
  loadLaterStops();
  await wholePage;
  for (const other of document.querySelectorAll("section:not(.movable) .go")) {
    const link = element("a", { href: `#${movable.dataset.story}` }, sliderTexts.elsewhere);
    other.before(element("p", { className: "elsewhere" }, link));
  }
}

// Scrolls a slider out from under the charts or the button, which both stay on screen.
function uncover({ row }) {
  const [panel, slider, button] = [words.parentElement, row, go].map((part) => part.getBoundingClientRect());
  const isBeside = slider.right <= panel.left || slider.left >= panel.right;
  const under = isBeside || getComputedStyle(words.parentElement).position !== "sticky" ? 0 : panel.bottom - slider.top;
  scrollBy(0, under > 0 ? -under : Math.max(slider.bottom - Math.min(button.top, innerHeight), 0));
}
