// A country's light page: reads the link, and hands the answer on to the live page. This runs after plan.js.

const section = (key) => document.querySelector(`section[data-story="${key}"]`);
const isTable = (value) => value?.constructor === Object;

// As stored.py does it. zlib's checksum shows a link that was cut or changed.
async function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed.replace(/-/g, "+").replace(/_/g, "/")), (letter) => letter.charCodeAt(0));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const pieces = [];
  for (let size = 0, piece; (piece = (await reader.read()).value); pieces.push(piece)) {
    if ((size += piece.length) > data.link.largest) throw new Error("too large");
  }
  return JSON.parse(await new Blob(pieces).text());
}

// Makes `key` the story that the link opens, and has its button and the other languages carry the link on.
function adopt(key, query) {
  const button = section(key).querySelector(".go a");
  button.search = `${query}&lang=${document.documentElement.lang}`;
  for (const link of document.querySelectorAll(".languages a")) link.search = query;
  for (const part of document.querySelectorAll(".default")) part.classList.remove("default");
  for (const part of document.querySelectorAll(`[data-story="${key}"]`)) {
    part.classList.add("default");
    part.hidden = false;
  }
}

function showWithoutFigures(query) {
  section("plan").querySelector(".senders").textContent = texts.noFigures;
  adopt("plan", query);
}

async function showLink(given) {
  // A message's full stop or bracket often sticks to a link's end.
  const [, format, packed] = given.match(/^(\d{1,8})\.([\w-]+)[=.,;:!?)]*$/);
  if (packed.length > data.link.longest) throw new Error("too long");
  const query = `state=${format}.${packed}`;
  if (!window.DecompressionStream || format > data.link.format) return showWithoutFigures(query);
  const state = await unpack(packed);
  const { base, curves, set = {} } = state;
  const isPlan = Number(format) && state.country === data.country && typeof base === "string" && isTable(set);
  if (!isPlan || (curves !== undefined && !areCurves(curves))) throw new Error("no plan for this country");
  if (!curves || state.uploaded) return showWithoutFigures(query);

  const changedKeys = Object.keys(set).filter((key) => !data.officialKeys.includes(key));
  const hasOurFigures = data.official && data.officialKeys.every((key) => set[key] === data.official[key]);
  const isOurStory = hasOurFigures && !changedKeys.length && String(own(data.stories, base)) === String(curves.last);
  if (isOurStory) return adopt(base, query);
  const hasOurStart = hasOurFigures && curves.start === data.start;
  const startingPoint = hasOurStart ? document.querySelector(".start").textContent : undefined;
  section("plan").querySelector(".go").before(...planParts(state, changedKeys, startingPoint));
  return adopt("plan", query);
}

function followStory() {
  const chips = [...document.querySelectorAll(".stories a:not([hidden])")];
  const chosen = chips.find(({ hash }) => hash === location.hash);
  // With nothing to show for this fragment, the page would be empty.
  if (!chosen && document.querySelector(":target")) location.replace("#");
  const shown = chosen ?? chips.find((chip) => chip.matches(".default"));
  for (const chip of chips) chip.setAttribute("aria-current", chip === shown);
  shown?.scrollIntoView({ block: "nearest", inline: "center" });
  for (const link of document.querySelectorAll(".languages a")) link.hash = chosen?.hash ?? "";
}

// answer.js shows this while the model loads.
function handOver({ currentTarget: button }) {
  const page = document.querySelector(".page").cloneNode(false);
  const answer = button.closest("section").cloneNode(true);
  answer.className = "default";
  page.append(document.querySelector("header").cloneNode(true), element("main", {}, answer));
  for (const part of page.querySelectorAll(".languages, .go, .home")) part.remove();
  const html = document.querySelector("style").outerHTML + page.outerHTML;
  try {
    sessionStorage.setItem("peda.answer", JSON.stringify({ search: button.search, html }));
  } catch {
    // The loader then shows its progress alone.
  }
}

async function start() {
  const given = new URLSearchParams(location.search).get("state");
  try {
    if (given !== null) await showLink(given);
  } catch {
    document.getElementById("damaged").hidden = false;
  }
  document.documentElement.className = "";
  for (const button of document.querySelectorAll(".go a")) button.addEventListener("click", handOver);
  addEventListener("hashchange", followStory);
  followStory();
}

start();
