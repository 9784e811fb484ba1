// Makes a deck's pictures live, and applies the settings that each key press asks for.

import { elements } from "../dom.js";
import { makeLive } from "../live.js";
import { showSettings } from "../show_me.js";

const page = /** @type {any} */ (window);
const addresses = JSON.parse(document.getElementById("live-pictures")?.textContent ?? "{}");
/** @type {Map<HTMLElement, Element>} For each live picture, where its settings last came from. */
const applied = new Map();

page.devicePixelRatio = Math.max(devicePixelRatio, 2); // a slide enlarges the player's canvases

/** Give each live picture the last settings that have appeared on its slide. */
function applySettings() {
  for (const holder of elements(".live.ready")) {
    const markers = [...(holder.closest("section")?.querySelectorAll("[data-show]") ?? [])];
    const marker = markers.findLast((each) => !each.closest(".fragment:not(.visible)")) ?? holder;
    if (applied.get(holder) === marker) continue;
    applied.set(holder, marker);
    const settings = JSON.parse(marker.getAttribute("data-show") ?? "{}");
    showSettings(holder.querySelector(".dpnsga3-live") ?? holder, settings);
  }
}

async function start() {
  const loading = elements(".live").map((holder) => {
    holder.dataset.preventSwipe = "";
    return makeLive(holder, `../${addresses[holder.dataset.picture ?? ""]}`);
  });
  await Promise.allSettled([...loading, page.revealStarted, page.MathJax.startup.promise]);
  for (const event of ["slidechanged", "fragmentshown", "fragmenthidden", "pdf-ready"]) {
    page.Reveal.on(event, applySettings);
  }
  applySettings();
}

// After a control is used with the mouse, the keys must move through the deck again.
let usedPointer = false;
document.addEventListener("pointerdown", () => (usedPointer = true), true);
document.addEventListener("keydown", () => (usedPointer = false), true);
for (const type of ["click", "change"]) {
  document.addEventListener(type, () => {
    const focused = /** @type {HTMLElement | null} */ (document.activeElement);
    const opensMenu = type === "click" && focused instanceof HTMLSelectElement;
    if (usedPointer && !opensMenu) focused?.blur();
  });
}

const started = start();

/** Resolves when the slide has finished changing. */
export async function settled() {
  await started;
  await document.fonts.ready;
  const busy = ".present [aria-busy=true], .present [data-settled=false]";
  do await new Promise((resume) => setTimeout(resume, 60));
  while (document.querySelector(busy));
}
