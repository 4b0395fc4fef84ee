// Runs in the kernel's worker, which takes it for Pyodide: loads the real one with peda, and reports a failure.

self.loadPyodide = async ({ peda, packages, ...options }) => {
  const channel = new BroadcastChannel(peda.channel);
  let pyodide;
  const unpack = (content) => pyodide.unpackArchive(content, "zip", { extractDir: "/lib/python3.12/site-packages" });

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
    self.caches?.open(peda.store).then((store) => store.put(address, new Response(request.response)));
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
    wheels.forEach(unpack);
    pyodide.pyimport("pyodide_kernel");
    const modules = pyodide.toPy(peda.onImport.flatMap(({ modules }) => modules));
    pyodide.pyimport("peda.site.kernel").start(modules, fetchModule);
    return pyodide;
  } catch (error) {
    // Once the kernel has taken Python's error stream, an error's message is empty.
    const reason = error.message || pyodide.runPython(`import sys, traceback; "".join(traceback.format_exception(sys.last_exc))`);
    channel.postMessage({ error: reason });
    console.error(reason);
    throw error;
  }
};
