// An explorer's sliders, menus, switches and play buttons, as the browser's own inputs.
// Each offers only stops that were drawn, and moves nothing but itself.

import { element } from "./dom.js";

/**
 * @typedef {object} Viewer What a control works on.
 * @property {import("./frames.js").Axis[]} axes
 * @property {number[]} at The stop of each control. Every move makes a new array.
 * @property {number[]} off The controls that are disabled.
 * @property {(control: number, stop: number) => Promise<void>} move
 * @property {(control: number) => void} preload Fetches the pictures along one control.
 *
 * @typedef {object} Control
 * @property {HTMLElement} node
 * @property {() => void} update Makes it agree with the viewer.
 */

/** @type {(viewer: Viewer, i: number) => Control} */
export function slider(viewer, i) {
  const { label, texts } = viewer.axes[i];
  const input = element("input", { type: "range", min: "0", max: String(texts.length - 1) });
  const readout = element("span", { className: "readout", ariaHidden: "true" });
  input.addEventListener("input", () => viewer.move(i, input.valueAsNumber));
  for (const approach of ["pointerenter", "focus"]) {
    input.addEventListener(approach, () => viewer.preload(i));
  }
  return {
    node: element("label", {}, element("span", {}, label), input, readout),
    update() {
      input.value = String(viewer.at[i]);
      input.disabled = viewer.off.includes(i);
      input.ariaValueText = readout.textContent = texts[viewer.at[i]];
    },
  };
}

/** @type {(viewer: Viewer, i: number) => Control} */
export function choice(viewer, i) {
  const { label, texts } = viewer.axes[i];
  const menu = element("select", {}, ...texts.map((text) => new Option(text)));
  menu.addEventListener("change", () => viewer.move(i, menu.selectedIndex));
  return {
    node: element("label", {}, element("span", {}, label), menu),
    update() {
      menu.selectedIndex = viewer.at[i];
      menu.disabled = viewer.off.includes(i);
    },
  };
}

/** @type {(viewer: Viewer, i: number) => Control} */
export function toggle(viewer, i) {
  const box = element("input", { type: "checkbox" });
  box.addEventListener("change", () => viewer.move(i, Number(box.checked)));
  return {
    node: element("label", {}, element("span", {}, viewer.axes[i].label), box),
    update() {
      box.checked = viewer.at[i] === 1;
      box.disabled = viewer.off.includes(i);
    },
  };
}

/** @type {(viewer: Viewer, i: number) => Control} */
export function playButton(viewer, i) {
  const { texts, pause } = viewer.axes[i];
  const node = element("button", { type: "button" }, "Play");
  /** @type {number[] | null} The stops that playing has reached. Any other move ends it. */
  let reached = null;

  function update() {
    node.textContent = reached === viewer.at ? "Pause" : "Play";
    node.disabled = viewer.off.includes(i);
  }

  async function play() {
    viewer.preload(i);
    const first = (viewer.at[i] + 1) % texts.length;
    for (let stop = first; stop < texts.length; stop++) {
      const shown = viewer.move(i, stop);
      const own = (reached = viewer.at);
      update();
      await shown;
      await new Promise((resume) => setTimeout(resume, Math.max(pause, 250)));
      if (reached !== own || viewer.at !== own) return;
    }
    stopPlaying();
  }

  function stopPlaying() {
    reached = null;
    update();
  }

  node.addEventListener("click", () => (reached === viewer.at ? stopPlaying() : play()));
  return { node, update };
}
