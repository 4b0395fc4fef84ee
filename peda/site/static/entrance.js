// The site's own address. Links of release 0.1.0 hold a scenario for the workshop, which used to be here.
const query = new URLSearchParams(location.search);
if (["state", "country", "scenario"].some((key) => query.has(key))) {
  location.replace(entrance.workshop + location.search);
} else {
  const wanted = [query.get("lang"), entrance.language, ...navigator.languages.map((tag) => tag.split("-")[0])];
  const language = wanted.find((code) => entrance.languages.includes(code));
  if (language && language !== document.documentElement.lang) location.replace(`${language}/index.html`);
}
