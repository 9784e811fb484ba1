// Replaces a still picture with its explorer or browser widget.

import { element } from "./dom.js";
import { showExplorer } from "./explorer.js";
import { showWidget } from "./widget.js";

/**
 * @param {HTMLElement} holder It holds the still picture.
 * @param {string} file The JSON that website/exporting.py wrote.
 */
export async function makeLive(holder, file) {
  const address = new URL(file, document.baseURI);
  const note = holder.querySelector(".live-note") ?? element("p");
  note.textContent = "Loading the controls…";
  holder.classList.add("dpnsga3-still");
  try {
    const about = await (await fetch(address)).json();
    const shown = await ("frames" in about ? showExplorer : showWidget)(holder, about, address);
    holder.classList.replace("dpnsga3-still", "ready");
    return shown;
  } catch (error) {
    note.textContent = "The controls did not load. Reload the page to try again.";
    holder.append(note);
    throw error;
  }
}
