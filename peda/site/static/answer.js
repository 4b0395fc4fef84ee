// Keeps the light page's answer on screen while the model loads. light.js leaves it in the tab's storage.
{
  const cover = document.getElementById("peda-loader");
  document.body.prepend(cover); // out of the notebook's cells, which are hidden until they have run
  try {
    const { search, html } = JSON.parse(sessionStorage.getItem("peda.answer"));
    if (location.search.startsWith(search)) {
      const answer = cover.firstElementChild;
      answer.attachShadow({ mode: "open" }).innerHTML = html;
      answer.hidden = false;
    }
  } catch {
    // The visitor came by another way, or the browser stores nothing.
  }
}
