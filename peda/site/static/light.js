// A country's light page: reads the link, and hands the answer on to the live page. This runs after head.js, as soon
// as the baseline has come. plan.js and sliders.js come packed, for `readLink` and `startSliders`.

const section = (key) => document.querySelector(`section[data-story="${key}"]`);
const wholePage = new Promise((resolve) => addEventListener("DOMContentLoaded", resolve));
const fill = (text, values) => text.replace(/{(\w+)}/g, (_, field) => values[field]);
const runPacked = async (script) => addToHead("script", { textContent: await unpack(script) });

function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

// As stored.py does it. zlib's checksum shows a link that was cut or changed.
async function unpack(packed, largest = Infinity) {
  const bytes = Uint8Array.from(atob(packed.replace(/-/g, "+").replace(/_/g, "/")), (letter) => letter.charCodeAt(0));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const pieces = [];
  for (let size = 0, piece; (piece = (await reader.read()).value); pieces.push(piece)) {
    if ((size += piece.length) > largest) throw new Error("too large");
  }
  return new Blob(pieces).text();
}

// Shows the story `key` wherever the address's fragment names no other.
function makeDefault(key) {
  for (const part of document.querySelectorAll(".default")) part.classList.remove("default");
  for (const part of document.querySelectorAll(`[data-story="${key}"]`)) {
    part.classList.add("default");
    part.hidden = false;
  }
}

// Makes `key` the story that the link opens, and has its button and the other languages carry the link on.
function adopt(key, query) {
  const button = section(key).querySelector(".go a");
  button.search = `${query}&lang=${document.documentElement.lang}`;
  for (const link of document.querySelectorAll(".languages a")) link.search = query;
  makeDefault(key);
}

function showWithoutFigures(query) {
  section("plan").querySelector(".senders").textContent = data.noFigures;
  adopt("plan", query);
}

async function showLink(given, planScript) {
  // A message's full stop or bracket often sticks to a link's end.
  const [, format, packed] = given.match(/^(\d{1,8})\.([\w-]+)[=.,;:!?)]*$/);
  if (!Number(format) || packed.length > data.link.longest) throw new Error("no such link");
  const query = `state=${format}.${packed}`;
  if (!window.DecompressionStream || format > data.link.format) return showWithoutFigures(query);
  await runPacked(planScript);
  return showPlan(JSON.parse(await unpack(packed, data.link.largest)), query);
}

// A page without sliders must not show the baseline for a linked move.
function showMoveWithoutFigures() {
  const moves = data.leverKeys.filter((key) => asked.has(key)).map((key) => `${key}=${Number(asked.get(key))}`);
  if (moves.length) showWithoutFigures(`country=${data.country}&${moves.join("&")}`);
}

function followStory() {
  const chips = [...document.querySelectorAll(".stories a:not([hidden])")];
  const chosen = chips.find(({ hash }) => hash === location.hash);
  // With nothing to show for this fragment, the page would be empty.
  if (!chosen && document.getElementById(location.hash.slice(1))) location.replace("#");
  const shown = chosen || chips.find((chip) => chip.matches(".default"));
  for (const chip of chips) chip.setAttribute("aria-current", chip === shown);
  if (shown) shown.scrollIntoView({ block: "nearest", inline: "center" });
  for (const link of document.querySelectorAll(".languages a")) link.hash = chosen ? chosen.hash : "";
}

// The button names the download's size, so loader.js need not ask. answer.js shows the answer while it waits.
function handOver({ target }) {
  const button = target.closest(".go a");
  if (!button) return;
  const page = document.querySelector(".page").cloneNode(false);
  const answer = button.closest("section").cloneNode(true);
  answer.className = "default";
  page.append(document.querySelector("header").cloneNode(true), element("main", {}, answer));
  if (button.dataset.move) answer.querySelector(".panel").prepend(element("p", { className: "senders" }, button.dataset.move));
  const unseen = pageClasses.contains("awaiting") ? ", .panel, .notes" : "";
  const unwanted = `.languages, .go, .home, .sliders, .elsewhere, .notes .start${unseen}`;
  for (const part of page.querySelectorAll(unwanted)) part.remove();
  const html = [...document.querySelectorAll("style"), page].map((part) => part.outerHTML).join("");
  try {
    sessionStorage.setItem("peda.download", "agreed");
    sessionStorage.setItem("peda.answer", JSON.stringify({ search: button.search, html }));
  } catch {
    // The loader then asks again, and shows its progress alone.
  }
}

async function readLink(planScript) {
  if (!asked.has("state")) return;
  try {
    await showLink(asked.get("state"), planScript);
  } catch {
    document.getElementById("damaged").hidden = false;
  }
  pageClasses.remove("reading");
  followStory();
}

async function startSliders(script) {
  if (!hasSliders) return;
  // A linked plan or story needs the line first.
  if (!opensOnSliders) await wholePage.then(() => linkRead);
  await runPacked(script);
  showSliders();
}

addEventListener("click", handOver);
addEventListener("hashchange", followStory);
if (!asked.has("state")) {
  if (!hasSliders) showMoveWithoutFigures();
  followStory();
}
