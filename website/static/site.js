// Replaces each still picture on a page with its explorer or browser widget, and sets up its tasks.

import { element, elements } from "./dom.js";
import { showProgress } from "./exercises/progress.js";
import { makeLive } from "./live.js";
import { tidyExcerpts } from "./search.js";

const live = new Map(
  elements("[data-live]").map((holder) => [holder, makeLive(holder, holder.dataset.live ?? "")]),
);
if (elements(".task").length) import("./exercises/page.js").then((page) => page.showTasks(live));
showProgress();

// A formula that is too wide scrolls, so the keyboard must be able to reach it.
const formulas = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    for (const each of [target, ...target.querySelectorAll("mjx-container")]) {
      if (each.scrollWidth > each.clientWidth + 2) each.setAttribute("tabindex", "0");
      else each.removeAttribute("tabindex");
    }
  }
});
for (const each of elements(".math")) formulas.observe(each);

// myst-nb gives its folds a name for screen readers that is not the one on the screen.
for (const each of elements("details.hide > summary")) each.removeAttribute("aria-label");

// A picture is small on a phone. A tap shows it at full size, to scroll through.
for (const image of elements(".bd-article img:not(.live img, a img)")) {
  const holder = element("div", { className: "picture" });
  image.replaceWith(holder);
  holder.append(image);
}
document.addEventListener("click", ({ target }) => {
  if (target instanceof Element && target.matches(".picture, .picture > img")) {
    target.closest(".picture")?.classList.toggle("enlarged");
  }
});

/* global Search */
// @ts-expect-error: Sphinx defines it, on the search page only.
if (typeof Search === "object") tidyExcerpts(Search);
