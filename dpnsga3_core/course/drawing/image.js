// An explorer's picture, with its alt text. One <img> is kept throughout, so nothing flickers.

import { onShowMe } from "./show_me.js";

/** JupyterLab would take an arrow key from a menu or a slider, and move to another cell. */
function keepArrowKeys() {
  if (document.body.dataset.dpnsga3Keys) return;
  document.body.dataset.dpnsga3Keys = "kept";
  document.body.addEventListener("keydown", (event) => {
    const inExplorer = event.target instanceof Element && event.target.closest(".dpnsga3-explorer");
    if (inExplorer && event.key.startsWith("Arrow")) event.stopPropagation();
  });
}

export default {
  /** @param {{model: any, el: HTMLElement}} widget */
  render({ model, el }) {
    const image = el.appendChild(new Image());
    image.style.cssText = "display: block; width: 100%";
    function show() {
      const old = image.src;
      image.src = URL.createObjectURL(new Blob([model.get("value")], { type: "image/png" }));
      image.alt = model.get("alt");
      URL.revokeObjectURL(old);
    }
    /** @param {object} settings */
    const askPython = (settings) => model.send(settings);
    model.on("change:value", show);
    model.on("msg:custom", askPython); // see Explorer.show
    onShowMe(image, askPython);
    keepArrowKeys();
    show();
    return () => URL.revokeObjectURL(image.src);
  },
};
