// A play button. The browser keeps time, and skips years rather than queue them on a slow link.

function render({ model, el }) {
  const button = Object.assign(document.createElement("button"), { className: "peda-play" });
  let timer;
  const show = () => {
    button.classList.toggle("peda-playing", Boolean(timer));
    button.title = model.get("labels")[timer ? 1 : 0];
    button.setAttribute("aria-label", button.title);
  };
  const stop = () => { timer = clearInterval(timer); show(); };
  const goTo = (value) => { model.set("value", value); model.save_changes(); };
  button.onclick = () => {
    if (timer) return stop();
    let year = model.get("value") < model.get("last") ? model.get("value") : model.get("first") - 1;
    timer = setInterval(() => {
      goTo(++year);
      if (year >= model.get("last")) stop();
    }, Math.max(80, 5000 / (model.get("last") - model.get("first"))));
    show();
  };
  show();
  el.append(button);
  return stop;
}

export default { render };
