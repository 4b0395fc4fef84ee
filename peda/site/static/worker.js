// Runs in the kernel's worker, which takes it for Pyodide: loads the real one with peda, and reports a failure.

const LIBRARY = "/lib/python3.12";

// Pyodide 0.27.7 avoids a crash of Apple's engine only if the platform says iPad, and an iPad says Mac.
// Nothing tells the two apart in a worker, and the cautious path works on a Mac too.
if (navigator.platform === "MacIntel" && !/Chrome\/|Firefox\//.test(navigator.userAgent)) {
  Object.defineProperty(navigator, "platform", { value: "iPad" });
}

self.loadPyodide = async ({ peda, packages, ...options }) => {
  const channel = new BroadcastChannel(peda.channel);
  let pyodide;
  const unpack = (content, extractDir = `${LIBRARY}/site-packages`) => pyodide.unpackArchive(content, "zip", { extractDir });
  const store = await self.caches?.open(peda.store).catch(() => undefined);
  const keep = (address, content) => store?.put(address, new Response(content)).catch(console.warn);

  async function fetchNow(address) {
    const response = await fetch(address);
    if (!response.ok) throw new Error(`${address}: ${response.status}`);
    return response.arrayBuffer();
  }

  // An import cannot await.
  function fetchBlocking({ address, files }) {
    const request = new XMLHttpRequest();
    request.open("GET", address, false);
    request.responseType = "arraybuffer";
    request.send();
    if (request.response?.byteLength !== Object.values(files)[0]) throw new Error(`${address}: ${request.status}`);
    unpack(request.response);
    keep(address, request.response);
  }

  function fetchModule(name) {
    channel.postMessage({ fetching: name });
    try {
      peda.onImport.filter(({ modules }) => modules.includes(name)).forEach(fetchBlocking);
      return true;
    } catch (error) {
      console.warn(error);
      return false;
    } finally {
      channel.postMessage({ fetched: name });
    }
  }

  try {
    importScripts(`${peda.pyodide}pyodide.js`);
    const loading = self.loadPyodide({ ...options, indexURL: peda.pyodide });
    const wheels = await Promise.all(peda.first.map(fetchNow));
    pyodide = self.pyodide = await loading; // within reach of the browser's console
    for (const wheel of wheels) unpack(wheel);
    // Compiling takes two fifths of a start, so it is done once for each release. Within a zip it cannot be kept.
    const compiled = await (await store?.match(peda.compiled))?.arrayBuffer();
    unpack(pyodide.FS.readFile("/lib/python312.zip"), LIBRARY);
    if (compiled) unpack(compiled, "/compiled");
    pyodide.runPython(`import sys
sys.path.remove("/lib/python312.zip")
sys.pycache_prefix, sys.dont_write_bytecode = "/compiled", False`);
    pyodide.pyimport("pyodide_kernel");
    const modules = pyodide.toPy(peda.onImport.flatMap(({ modules }) => modules));
    const kernel = pyodide.pyimport("peda.site.kernel");
    kernel.start(modules, fetchModule);
    if (store && !compiled) keep(peda.compiled, kernel.compiled_modules().toJs());
    return pyodide;
  } catch (error) {
    // Once the kernel has taken Python's error stream, an error's message is empty.
    const reason = error.message || pyodide.runPython(`import sys, traceback; "".join(traceback.format_exception(sys.last_exc))`);
    channel.postMessage({ error: reason });
    console.error(reason);
    throw error;
  }
};
