// Serves a peda site from the browser's store, which the page fills (store.js). It knows no release.

const SITE = self.registration.scope;
const STORE = `peda ${SITE}`;
const PATIENCE_MILLISECONDS = 4000;

// The network comes first, so that a new release is seen at once. Poor wifi stalls more often than it fails.
async function page({ url }) {
  const address = url.split(/[?#]/)[0];
  const stored = await caches.match(address === SITE ? `${SITE}index.html` : address, { cacheName: STORE });
  const fresh = fetch(url, { cache: "no-cache", redirect: "manual" });
  if (!stored) return fresh;
  const whole = fresh.then(async (response) => {
    await response.clone().arrayBuffer();
    return response.status < 400 ? response : stored;
  });
  const patience = new Promise((resolve) => setTimeout(resolve, PATIENCE_MILLISECONDS, stored));
  return Promise.race([whole.catch(() => stored), patience]);
}

// A file's address changes with its content, so the store comes first.
async function file(request) {
  return (await caches.match(request.url.split("?")[0], { cacheName: STORE })) ?? fetch(request);
}

addEventListener("install", () => self.skipWaiting());
addEventListener("message", (event) => event.waitUntil(clients.claim()));
addEventListener("fetch", (event) => {
  const { request } = event;
  const isUpdate = request.mode !== "navigate" && request.url.endsWith(".html"); // store.js wants the new pages
  if (request.method !== "GET" || request.cache === "no-store" || isUpdate) return;
  event.respondWith(request.mode === "navigate" ? page(request) : file(request));
});
