// The wait for the first chart: Voilà's scripts load while the notebook runs, under a progress bar.

function pedaStart(script) {
  const USUAL_FILES = 115;
  const settings = () => document.getElementById("jupyter-config-data");
  const wait = Object.assign(document.createElement("label"), { id: "peda-wait", innerHTML: "PEDA<progress></progress>" });
  document.body.append(wait);
  const began = performance.now();
  const timer = setInterval(() => {
    const files = Math.min(performance.getEntriesByType("resource").length / USUAL_FILES, 1);
    wait.lastChild.value = 0.7 * files + 0.28 * (1 - Math.exp((began - performance.now()) / 3000));
    const outputs = ".jupyter-widgets, .jp-mod-error, .jp-RenderedText, .jp-RenderedHTML, .jp-RenderedImage";
    if (!document.querySelector(outputs)) return;
    clearInterval(timer);
    wait.remove();
  }, 100);

  // Voilà starts at the page's load event, and first asks for its kernel. Only that question has to wait.
  const [listen, ask] = [window.addEventListener, window.fetch];
  const whole = new Promise((resolve) => document.addEventListener("DOMContentLoaded", resolve));
  window.addEventListener = (name, listener, ...rest) =>
    name === "load" ? Promise.resolve().then(listener) : listen.call(window, name, listener, ...rest);
  window.fetch = async (request, ...rest) => {
    if (String(request.url ?? request).includes("/api/kernels/")) {
      await whole;
      [window.addEventListener, window.fetch] = [listen, ask];
    }
    return ask.call(window, request, ...rest);
  };
  const observer = new MutationObserver(() => {
    if (!settings()?.nextSibling) return;
    observer.disconnect();
    document.head.append(Object.assign(document.createElement("script"), { src: script }));
  });
  observer.observe(document.body, { childList: true, subtree: true });

  // Voilà ends a closed tab's kernel only once its own scripts have loaded.
  addEventListener("pagehide", ({ persisted }) => {
    if (persisted || !settings() || document.querySelector(".peda")) return;
    const [{ baseUrl, kernelId }, data] = [JSON.parse(settings().textContent), new FormData()];
    data.append("_xsrf", document.cookie.match(/\b_xsrf=([^;]*)/)?.[1] ?? "");
    navigator.sendBeacon(`${baseUrl}voila/api/shutdown/${kernelId}`, data);
  });
}
