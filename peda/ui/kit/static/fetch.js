// Fetching an address for the kernel, through the visitor's own connection, within a size and a time.

async function fetchWithin({ address, limit, silentSeconds, totalSeconds }) {
  const stop = new AbortController();
  const giveUpAfter = (seconds) => setTimeout(() => stop.abort(), 1000 * seconds);
  const whole = giveUpAfter(totalSeconds);
  let silence = giveUpAfter(silentSeconds);
  const pieces = [];
  let reply;
  try {
    reply = await fetch(address, { signal: stop.signal, credentials: "omit", referrerPolicy: "no-referrer", cache: "no-store" });
    if (!reply.ok) return [{ failure: "status", status: reply.status }];
    const reader = reply.body.getReader();
    for (let size = 0; ;) {
      const { done, value } = await reader.read();
      if (done) return [{}, await new Blob(pieces).arrayBuffer()];
      size += value.length;
      if (size > limit) return [{ failure: "size" }];
      pieces.push(value);
      clearTimeout(silence);
      silence = giveUpAfter(silentSeconds);
    }
  } catch {
    return [{ failure: stop.signal.aborted ? "time" : reply ? "cut" : "connection" }];
  } finally {
    for (const timer of [whole, silence]) clearTimeout(timer);
    stop.abort();
  }
}

function answerFetches(model) {
  model.on("msg:custom", async (request) => {
    if (request.kind !== "fetch") return;
    const [outcome, body] = await fetchWithin(request);
    model.send({ kind: "fetched", ...outcome }, undefined, body?.byteLength ? [body] : []);
  });
}

