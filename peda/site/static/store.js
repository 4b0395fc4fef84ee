// Downloading a release's parcels, and keeping them in the browser. This runs as the second part of loader.js.

const SITE = new URL(".", location).href;
const { textContent: description, dataset: { release: RELEASE } } = document.getElementById("peda-release");
const release = JSON.parse(description);
const COMPILED = `${SITE}compiled-${RELEASE}`; // where worker.js keeps Python's bytecode
const TYPES = { js: "text/javascript", wasm: "application/wasm", css: "text/css", svg: "image/svg+xml" };
const AT_A_TIME = 4;

const absolute = (address) => new URL(address, SITE).href;
const addresses = ({ folder, files }) => Object.keys(files).map((name) => absolute(folder + name));
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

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

const rawBytes = (parcel) => sum(Object.values(parcel.files));
const sentBytes = (store, parcel) => (store || !parcel.packed ? parcel.sent : rawBytes(parcel));

async function isIntact(content, parcel) {
  if (content.byteLength !== rawBytes(parcel)) return false;
  if (!crypto.subtle) return true; // over plain http
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", content));
  return [...digest].map((byte) => byte.toString(16).padStart(2, "0")).join("") === parcel.sha256;
}

async function fetchParcel(store, parcel, { onBytes, onDrop }) {
  let content;
  if (store && parcel.packed) {
    const packed = await download(store, absolute(parcel.packed), { onBytes, onDrop });
    const unpacked = new Response(packed.stream().pipeThrough(new DecompressionStream("gzip")));
    content = await unpacked.arrayBuffer().catch(() => new ArrayBuffer(0));
  } else {
    // We see the bytes only after the browser has undone the host's compression.
    const count = (bytes, address) => onBytes((bytes * sentBytes(store, parcel)) / rawBytes(parcel), address);
    const files = addresses(parcel).map((address) => download(store, address, { onBytes: count, onDrop }));
    content = await new Blob(await Promise.all(files)).arrayBuffer();
  }
  if (!await isIntact(content, parcel)) {
    // Or the browser's cache would give the same wrong files at the next try.
    if (!store) await Promise.allSettled(addresses(parcel).map((address) => fetch(address, { cache: "reload" })));
    throw new LoadError("altered", store && parcel.packed ? absolute(parcel.packed) : addresses(parcel)[0]);
  }
  if (!store) return;
  let end = 0;
  const putting = Object.entries(parcel.files).map(([name, size]) => {
    const headers = { "Content-Type": TYPES[name.split(".").pop()] ?? "application/octet-stream" };
    return store.put(absolute(parcel.folder + name), new Response(content.slice(end, (end += size)), { headers }));
  });
  // On a full disk the files are asked for again when they are needed.
  await Promise.allSettled(putting);
}

async function fetchParcels(store, parcels, { onProgress = () => {}, onDrop = () => {} } = {}) {
  const waiting = (await missing(store, parcels)).sort((one, other) => other.sent - one.sent);
  const total = sum(waiting.map((parcel) => sentBytes(store, parcel)));
  let done = 0;
  if (total) onProgress(done, total);
  const onBytes = (bytes, address) => onProgress((done += bytes), total, address);
  const work = async () => {
    while (waiting.length) await fetchParcel(store, waiting.shift(), { onBytes, onDrop });
  };
  await Promise.all(Array.from({ length: AT_A_TIME }, work));
}

// A link that opens this page as the browser stored it from another release, if it did.
async function storedCopy(store) {
  const page = new URL(location.href.split(/[?#]/)[0]);
  // In release 0.1.0 the workshop was the front page.
  const places = page.href === absolute(release.workshop) ? [page.href, absolute("index.html")] : [page.href];
  for (const place of places) {
    const mark = (await (await store?.match(place))?.text())?.match(/data-release="(\w+)"/)?.[1];
    if (mark) return mark === RELEASE ? undefined : `${place}${location.search || "?"}&stored`;
  }
  return undefined;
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
