// A file button. It checks the size before sending, and sends in pieces that any server accepts.

const PIECE_BYTES = 1 << 20;

function render({ model, el }) {
  const label = model.get("label");
  const input = Object.assign(document.createElement("input"), { type: "file", hidden: true, accept: model.get("accept") });
  const button = Object.assign(document.createElement("button"), { className: "jupyter-button peda-button", textContent: label });
  input.setAttribute("aria-label", label);
  button.onclick = () => input.click();

  let received;
  model.on("msg:custom", () => received?.());
  input.onchange = async () => {
    const [file] = input.files;
    if (!file) return;
    const about = { name: file.name, size: file.size };
    button.disabled = true;
    try {
      if (file.size > model.get("limit")) return model.send(about);
      let start = 0;
      do {
        button.textContent = `${label} ${Math.round((100 * start) / (file.size || 1))}%`;
        const piece = await file.slice(start, start + PIECE_BYTES).arrayBuffer();
        await new Promise((resolve) => { received = resolve; model.send({ ...about, start }, undefined, [piece]); });
        start += PIECE_BYTES;
      } while (start < file.size);
    } finally {
      button.textContent = label;
      button.disabled = false;
      input.value = "";
    }
  };
  el.append(button, input);
}

export default { render };
