// Patches to the insides of the widget libraries, each with the fault that it works around.
// tests/ui/test_patches.py fails when what they rely on changes. This file runs as the first part of bridge.js.

// ipywidgets leaves slider handles unnamed and does not tell screen readers what is pressed.
function labelControls(root) {
  const set = (element, name, value) => element.getAttribute(name) !== value && element.setAttribute(name, value);
  for (const slider of root.querySelectorAll(".widget-slider")) {
    const handle = slider.querySelector(".noUi-handle");
    if (!handle) continue;
    set(handle, "aria-label", slider.querySelector(".widget-label").textContent);
    const reading = slider.closest(".peda-slider")?.querySelector(".peda-slider-head b");
    if (reading) set(handle, "aria-valuetext", reading.textContent);
  }
  for (const button of root.querySelectorAll("button.peda-toggle")) {
    set(button, "aria-pressed", String(button.classList.contains("peda-on")));
  }
  for (const button of root.querySelectorAll("button.peda-icon")) set(button, "aria-label", button.title);
  for (const live of root.querySelectorAll(".peda-live")) set(live, "aria-live", "polite");
  for (const chart of root.querySelectorAll(".peda-chart")) {
    const figure = chart.querySelector(".bqplot");
    if (!figure) continue;
    set(figure, "role", "img");
    set(figure, "aria-label", chart.querySelector(".peda-chart-head")?.textContent ?? "");
  }
}

// ipywidgets holds back a control's newest value until the kernel has dealt with the one before, but
// sends a click at once. On a slow link Reset, Keep or PDF would overtake the slider's last move.
function keepOrder(anyModel) {
  let base = anyModel;
  while (base && !Object.hasOwn(base, "send_sync_message")) base = Object.getPrototypeOf(base);
  if (!base) return;
  const [sync, holding] = [base.sync, new Set()];
  base.sync = function (...given) {
    sync.apply(this, given);
    if (this._msg_buffer) holding.add(this);
  };
  const release = () => {
    for (const model of holding) {
      if (!model._msg_buffer || !model.comm) continue;
      model.rememberLastUpdateFor(model.send_sync_message(model._msg_buffer, model._msg_buffer_callbacks));
      model._msg_buffer = model._msg_buffer_callbacks = null;
    }
    holding.clear();
  };
  for (const name of ["focusin", "click", "change"]) document.addEventListener(name, release, true);
}

// noUiSlider's Home and End keys go to the ends that the slider was made with.
function goToEnd(event) {
  const end = { Home: "min", End: "max" }[event.key];
  const slider = end && event.target.closest?.(".peda .noUi-target")?.noUiSlider;
  if (!slider) return;
  event.preventDefault();
  event.stopPropagation();
  slider.set(slider.options.range[end]);
}

// noUiSlider takes any touch for a move, and stops the page from scrolling. Here a finger moves a slider
// only once it has gone sideways. A tap still arrives as a click of the mouse.
function letFingersScroll() {
  const trackOf = ({ target }) => target.closest?.(".peda .noUi-target");
  let start;
  document.addEventListener("touchstart", (event) => trackOf(event) && event.stopPropagation(), true);
  document.addEventListener("pointerdown", (event) => {
    start = event.pointerType === "touch" && trackOf(event) && { x: event.clientX, y: event.clientY };
  }, true);
  document.addEventListener("pointermove", (event) => {
    const track = start && trackOf(event);
    if (!track) return;
    start.isDrag ||= Math.abs(event.clientX - start.x) > Math.max(6, 1.5 * Math.abs(event.clientY - start.y));
    if (!start.isDrag) return;
    const [{ left, width }, { min, max }] = [track.getBoundingClientRect(), track.noUiSlider.options.range];
    track.noUiSlider.set(min + ((event.clientX - left) / width) * (max - min));
  }, true);
}
