// Runs before a country's light page is drawn, so that no link shows the baseline in place of its own answer.
// `linkable` has the keys of the page's stories and of its sliders, and the file of the later stops.
// This and light.js do without ?? and ?., so that a browser too old for the sliders still passes a link on.

const asked = new URLSearchParams(location.search);
const linkedStory = linkable.stories.find((key) => location.hash === `#${key}`);
const hasSliders = Boolean(linkable.stopsFile && window.DecompressionStream);
const opensOnSliders = hasSliders && !asked.has("state") && (!linkedStory || linkedStory === linkable.stories[0]);
const pageClasses = document.documentElement.classList;
const addToHead = (name, properties) => document.head.appendChild(Object.assign(document.createElement(name), properties));

pageClasses.toggle("sliding", hasSliders);
pageClasses.toggle("reading", asked.has("state"));
pageClasses.toggle("awaiting", opensOnSliders && !linkedStory && linkable.levers.some((key) => asked.has(key)));
if (opensOnSliders) addToHead("link", { rel: "preload", as: "script", href: linkable.stopsFile });

// Browsers apply :target only once the whole page has come. Until then this stands in for it.
if (linkedStory) {
  const chosen = `.page [data-story=${linkedStory}]{--shown:block;--chip:var(--blue);--chip-ink:#fff}`;
  const style = addToHead("style", { textContent: `.page .default{--shown:none;--chip:#fff;--chip-ink:var(--blue)}${chosen}` });
  for (const name of ["DOMContentLoaded", "hashchange"]) addEventListener(name, () => style.remove());
}
