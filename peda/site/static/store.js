// Downloading a release's parcels, and keeping them in the browser. This runs as the first part of loader.js.

const SITE = new URL(".", location).href;
const { textContent: description, dataset: { release: RELEASE } } = document.getElementById("peda-release");
const release = JSON.parse(description);
const COMPILED = `${SITE}compiled-${RELEASE}`; // where worker.js keeps Python's bytecode
const TYPES = { js: "text/javascript", wasm: "application/wasm", css: "text/css", svg: "image/svg+xml" };
const STALL_MILLISECONDS = 60000;
const AT_A_TIME = 4;

const absolute = (address) => new URL(address, SITE).href;
const addresses = ({ folder, files }) => Object.keys(files).map((name) => absolute(folder + name));
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

// Gives nothing where a browser keeps no sites, as over plain http. Its ordinary cache then has to do.
async function openStore() {
  try {
    const { serviceWorker } = navigator;
    const ours = () => serviceWorker.controller?.scriptURL === absolute(release.serviceWorker);
    if (!ours()) {
      const registration = await serviceWorker.register(release.serviceWorker);
      for (let tries = 0; !ours(); tries++) {
        if (tries > 200) return undefined;
        registration.active?.postMessage("claim");
        await pause(50);
      }
    }
    return window.DecompressionStream && await caches.open(`peda ${SITE}`);
  } catch {
    return undefined;
  }
}

async function missing(store, parcels) {
  const kept = new Set((await store?.keys())?.map(({ url }) => url));
  return parcels.filter((parcel) => !addresses(parcel).every((address) => kept.has(address)));
}

async function read(address, cache, onBytes) {
  const stop = new AbortController();
  let timer;
  const wait = () => {
    clearTimeout(timer);
    timer = setTimeout(() => stop.abort(), STALL_MILLISECONDS);
  };
  try {
    wait();
    const response = await fetch(address, { cache, signal: stop.signal });
    if (!response.ok) throw new Error(response.status);
    const pieces = [];
    for (let reader = response.body.getReader(), piece; (piece = (await reader.read()).value); wait()) {
      pieces.push(piece);
      onBytes(piece.length);
    }
    return new Blob(pieces);
  } catch (error) {
    throw new Error(`${address}: ${error.message}`);
  } finally {
    clearTimeout(timer);
  }
}

const rawBytes = (parcel) => sum(Object.values(parcel.files));
const sentBytes = (store, parcel) => (store || !parcel.packed ? parcel.sent : rawBytes(parcel));

async function fetchParcel(store, parcel, onBytes) {
  let whole;
  if (store && parcel.packed) {
    const packed = await read(absolute(parcel.packed), "no-store", onBytes);
    whole = await new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).blob();
  } else {
    // We see the bytes only after the browser has undone the host's compression.
    const count = (bytes) => onBytes((bytes * sentBytes(store, parcel)) / rawBytes(parcel));
    const cache = store ? "no-store" : "default";
    whole = new Blob(await Promise.all(addresses(parcel).map((address) => read(address, cache, count))));
  }
  if (!store) return;
  const content = await whole.arrayBuffer();
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", content));
  if ([...digest].map((byte) => byte.toString(16).padStart(2, "0")).join("") !== parcel.sha256) {
    throw new Error(`${addresses(parcel)[0]}: SHA-256`);
  }
  let end = 0;
  const putting = Object.entries(parcel.files).map(([name, size]) => {
    const headers = { "Content-Type": TYPES[name.split(".").pop()] ?? "application/octet-stream" };
    return store.put(absolute(parcel.folder + name), new Response(content.slice(end, (end += size)), { headers }));
  });
  // On a full disk the files are asked for again when they are needed.
  await Promise.allSettled(putting);
}

// What has arrived is kept, so a second try carries on from there.
async function fetchParcels(store, parcels, onProgress = () => {}) {
  const waiting = (await missing(store, parcels)).sort((one, other) => other.sent - one.sent);
  const total = sum(waiting.map((parcel) => sentBytes(store, parcel)));
  let done = 0;
  if (total) onProgress(done, total);
  const work = async () => {
    while (waiting.length) await fetchParcel(store, waiting.shift(), (bytes) => onProgress((done += bytes), total));
  };
  await Promise.all(Array.from({ length: AT_A_TIME }, work));
}

// The stored pages are replaced only when all of the new release is here, and only then do old files go.
async function keepRelease(store) {
  const isOurs = async (response) => (await response?.clone().text())?.includes(`data-release="${RELEASE}"`);
  const needed = release.parcels.filter(({ stage }) => stage);
  await fetchParcels(store, needed);
  const pages = release.pages.map(absolute);
  if (await isOurs(await store.match(pages.at(-1))) || (await missing(store, needed)).length) return false;
  const fresh = await Promise.all(pages.map((page) => fetch(page, { cache: "no-store" })));
  if (!(await Promise.all(fresh.map(isOurs))).every(Boolean)) return false;
  for (const [position, page] of pages.entries()) {
    // A copy, as browsers refuse a stored page that came by a redirect.
    await store.put(page, new Response(await fresh[position].blob()));
  }
  const wanted = new Set([COMPILED, ...pages, ...release.parcels.flatMap(addresses)]);
  await Promise.all((await store.keys()).map((request) => wanted.has(request.url) || store.delete(request)));
  return true;
}
