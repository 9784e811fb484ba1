// What every widget needs of the page: its data, its elements, and its theme.

import { onShowMe } from "../../drawing/show_me.js";
import { workControls } from "./settings.js";

/** @typedef {(root: HTMLElement, spec: any) => (() => void) | void} Build */

const TYPED = { u1: Uint8Array, f4: Float32Array, f8: Float64Array };

/**
 * Undo `pack` in packing.py: put the arrays back into the JSON.
 * @param {any} value
 * @param {ArrayBuffer} numbers
 * @returns {any}
 */
function unpack(value, numbers) {
  if (Array.isArray(value)) return value.map((each) => unpack(each, numbers));
  if (value === null || typeof value !== "object") return value;
  if ("packed" in value) {
    return new TYPED[/** @type {keyof TYPED} */ (value.packed)](numbers, value.at, value.length);
  }
  return Object.fromEntries(Object.entries(value).map(([k, each]) => [k, unpack(each, numbers)]));
}

/**
 * A widget's two ways in: `render` for anywidget, and `mount` for a page with no kernel.
 * Each returns a function that takes the widget down again.
 * @param {string} name
 * @param {Build} build
 */
export function widget(name, build) {
  /** @type {(el: HTMLElement, spec: any, numbers: ArrayBuffer) => () => void} */
  const mount = (el, spec, numbers) => {
    const root = html("div", { class: `dpnsga3-widget dp-${name}`, role: "group" });
    root.setAttribute("aria-label", spec.title);
    root.addEventListener("keydown", (event) => {
      if (event.key.startsWith("Arrow")) event.stopPropagation(); // JupyterLab would fold a heading
    });
    el.append(root);
    let stop = build(root, unpack(spec, numbers));
    onShowMe(root, (settings) => {
      // A key of the widget's own data, such as `you`, replaces it. The others name controls.
      const data = Object.entries(settings).filter(([key]) => key in spec);
      const controls = Object.entries(settings).filter(([key]) => !(key in spec));
      stop?.();
      root.replaceChildren();
      stop = build(root, unpack({ ...spec, ...Object.fromEntries(data) }, numbers));
      workControls(root, controls);
    });
    return () => {
      stop?.();
      root.remove();
    };
  };
  /** @param {{model: {get: (name: string) => any}, el: HTMLElement}} context */
  const render = ({ model, el }) => {
    const { buffer, byteOffset = 0, byteLength = 0 } = model.get("numbers") ?? {};
    const numbers = buffer?.slice(byteOffset, byteOffset + byteLength) ?? new ArrayBuffer(0);
    return mount(el, model.get("spec"), numbers);
  };
  return { mount, render };
}

/** @typedef {Record<string, string | number>} Attributes */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 */
export function withAttributes(element, attributes) {
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  return element;
}

/**
 * Strings among the children become text, and never markup.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
export function html(tag, attributes = {}, ...children) {
  const element = withAttributes(document.createElement(tag), attributes);
  element.append(...children);
  return element;
}

/**
 * @param {string} label
 * @param {() => void} action
 * @param {Attributes} attributes
 */
export function button(label, action, attributes = {}) {
  const element = html("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", action);
  return element;
}

/**
 * A labelled drop-down list.
 * @param {string} label
 * @param {[value: string, text: string][]} options
 * @param {string} chosen
 * @param {(value: string) => void} action
 */
export function menu(label, options, chosen, action) {
  const items = options.map(([value, text]) => html("option", { value }, text));
  const select = html("select", { "aria-label": label }, ...items);
  select.value = chosen;
  select.addEventListener("change", () => action(select.value));
  return html("label", {}, label, select);
}

/**
 * Act on these keys, and keep them from the notebook, which would move to another cell.
 * @param {HTMLElement | SVGElement} element
 * @param {Record<string, (event: KeyboardEvent) => void>} actions
 */
export function onKeys(element, actions) {
  element.addEventListener("keydown", (anyEvent) => {
    const event = /** @type {KeyboardEvent} */ (anyEvent);
    if (!(event.key in actions) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    event.stopPropagation();
    actions[event.key](event);
  });
}

/**
 * Follow a mouse, pen or finger from the moment that it goes down on `element`.
 * @param {HTMLElement | SVGElement} element
 * @param {(now: PointerEvent, before: PointerEvent) => void} move
 */
export function onDrag(element, move) {
  const target = /** @type {HTMLElement} */ (element);
  /** @type {PointerEvent | undefined} */
  let before;
  target.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    target.setPointerCapture(event.pointerId);
    move(event, (before = event));
  });
  target.addEventListener("pointermove", (event) => {
    if (!before || !target.hasPointerCapture(event.pointerId)) return;
    move(event, before);
    before = event;
  });
}

/**
 * Round values between `low` and `high`, about `count` of them.
 * @param {number} low
 * @param {number} high
 */
export function ticks(low, high, count = 4) {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((each) => each * power >= 0.8 * rough) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.min(Math.floor(high / step + 1e-9) - first + 1, 12);
  return Array.from({ length }, (_, i) => Number(((first + i) * step).toPrecision(13)));
}

/** A number as an axis shows it. @param {number} value */
export function brief(value, digits = 10) {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const text = size >= 1e6 || (size > 0 && size < 1e-4) ? rounded.toExponential() : `${rounded}`;
  return text.replace("e+", "e").replaceAll("-", "−");
}

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
