// An explorer with no kernel: its controls choose among frames that were drawn ahead.

import { choice, playButton, slider, toggle } from "./controls.js";
import { element } from "./dom.js";
import { frameAt, nearestFrame } from "./frames.js";
import { onShowMe } from "./show_me.js";

/**
 * @typedef {import("./frames.js").Axis} Axis
 * @typedef {import("./frames.js").Frame} Frame
 *
 * @typedef {object} About From website/frames.py.
 * @property {Axis[]} axes
 * @property {Frame[]} frames The first has the defaults.
 * @property {{settings: object, at: number[]}[]} asked What "Show me" buttons and slides ask for.
 * @property {string[]} missing The labels of the controls that need Python.
 */

const KINDS = { slider, choice, switch: toggle };
const LIST = new Intl.ListFormat("en-GB");

/**
 * @param {HTMLElement} holder It holds the still picture.
 * @param {About} about
 * @param {URL} base The frames' files are beside this address.
 */
export async function showExplorer(holder, { axes, frames, asked, missing }, base) {
  const picture = element("img");
  const caption = element("div", { className: "live-caption", role: "status" });
  const notice = element("p", { className: "live-notice", role: "status" });
  const load = pictureLoader(base);

  /** @type {import("./controls.js").Viewer} */
  const viewer = {
    axes,
    at: frames[0].at,
    off: [],
    move: (control, stop) => show(viewer.at.with(control, stop), control),
    preload(control) {
      axes[control].texts.forEach((_, stop) => {
        const frame = frameAt(frames, viewer.at.with(control, stop));
        if (frame) load(frame);
      });
    },
  };

  /**
   * @param {number[]} stops
   * @param {number} moved The control that the reader moved.
   */
  async function show(stops, moved = 0) {
    const at = (viewer.at = [...stops]);
    const frame = frameAt(frames, at);
    viewer.off = frame?.off ?? [];
    for (const control of [...controls, ...players]) control.update();
    if (!frame) return showNoPicture(...offerNearest(at, moved));
    holder.ariaBusy = "true";
    const source = await load(frame).catch(() => null);
    if (at !== viewer.at) return; // a later move has overtaken this one
    if (!source) return showNoPicture("This picture did not load. Check your connection.");
    picture.src = source;
    picture.alt = frame.alt;
    caption.textContent = frame.caption;
    notice.replaceChildren();
    holder.classList.remove("no-picture");
    holder.ariaBusy = "false";
  }

  /**
   * Hide the picture, which would belong to other settings, and say why.
   * @param {...(Node | string)} reason
   */
  function showNoPicture(...reason) {
    holder.classList.add("no-picture");
    holder.ariaBusy = "false";
    caption.textContent = "";
    notice.replaceChildren(...reason);
  }

  /**
   * @param {number[]} at
   * @param {number} moved
   */
  function offerNearest(at, moved) {
    const nearest = nearestFrame(axes, frames, at, moved).at;
    const changes = axes.flatMap(({ label, texts }, i) =>
      nearest[i] === at[i] ? [] : [`“${label}” to ${texts[nearest[i]]}`],
    );
    const onclick = () => show(nearest);
    const button = element("button", { type: "button", onclick }, `Set ${LIST.format(changes)}`);
    return ["This page has no picture for this combination of settings. ", button];
  }

  const controls = axes.map((axis, i) => KINDS[axis.kind](viewer, i));
  const players = axes.flatMap((axis, i) => (axis.pause ? [playButton(viewer, i)] : []));
  const reset = element("button", { type: "button", onclick: () => show(frames[0].at) }, "Reset");
  const buttons = [...players.map((each) => each.node), ...(axes.length ? [reset] : [])];
  onShowMe(holder, (settings) => {
    const drawn = [{ settings: {}, at: frames[0].at }, ...asked];
    const found = drawn.find((each) => sameSettings(each.settings, settings));
    if (!found) throw new Error(`These settings were not drawn: ${JSON.stringify(settings)}`);
    show(found.at);
  });

  await show(frames[0].at);
  holder.classList.add("explorer");
  holder.replaceChildren(
    element("div", { className: "live-controls" }, ...controls.map((each) => each.node)),
    element("div", { className: "live-buttons" }, ...buttons),
    element("div", { className: "live-picture picture" }, picture, notice),
    caption,
    limits(missing, holder.dataset.python),
  );
}

/** @type {(a: object, b: object) => boolean} */
function sameSettings(a, b) {
  const [first, second] = [a, b].map((each) => JSON.stringify(Object.entries(each).sort()));
  return first === second;
}

/**
 * A function that fetches a frame's picture once, and gives its address when it can be shown.
 * @param {URL} base
 */
function pictureLoader(base) {
  /** @type {Map<string, Promise<string>>} */
  const loads = new Map();
  return (/** @type {Frame} */ { file }) => {
    let loaded = loads.get(file);
    if (!loaded) {
      const image = element("img", { src: new URL(file, base).href });
      loaded = image.decode().then(() => image.src);
      loaded.catch(() => loads.delete(file)); // so that it is tried again
      loads.set(file, loaded);
    }
    return loaded;
  };
}

/**
 * What this copy of the explorer cannot do. A slide gives no `href`, and says nothing.
 * @param {string[]} missing
 * @param {string} [href]
 */
function limits(missing, href) {
  if (!href) return "";
  const needs = LIST.format(["other settings", ...missing.map((label) => `“${label}”`)]);
  const link = element("a", { href }, "run the lesson in Python");
  const words = `These pictures were drawn in advance. For ${needs}, `;
  return element("p", { className: "live-note" }, words, link, ".");
}
