// What would spoil the current slide in a lecture room. website/slides/inspecting.py calls this.

const SMALLEST_TEXT = 15; // pixels on a screen of 1280 × 720
const LABEL_IN_PICTURE = 15.3; // pixels in a picture at its size in a notebook

/** @returns {string[]} */
export function faults() {
  const body = document.querySelector("section.present .slide-body");
  if (!(body instanceof HTMLElement)) return ["there is no slide"];
  const found = [...overflows(body), ...smallText(body), ...smallPictures(body)];
  if (body.querySelector("mjx-merror")) found.push("a formula has an error");
  if (body.querySelector(".live:not(.ready), .no-picture")) found.push("a picture is missing");
  if (!body.parentElement?.querySelector(".notes")?.textContent.trim()) found.push("no notes");
  return [...new Set(found)];
}

/** @param {HTMLElement} body */
function* overflows(body) {
  const boxes = body.querySelectorAll(".fragment, .live, .dpnsga3-widget, .output, pre, div.math");
  for (const box of [body, ...boxes]) {
    const over = Math.max(box.scrollHeight - box.clientHeight, box.scrollWidth - box.clientWidth);
    if (over > 4) yield `${box.className || box.localName} overflows by ${over} px`;
  }
}

/** @param {HTMLElement} body */
function* smallText(body) {
  const scale = body.getBoundingClientRect().width / body.offsetWidth;
  for (const each of body.querySelectorAll("*:not(mjx-container *, sub, sup, style)")) {
    const hasText = [...each.childNodes].some((node) => node instanceof Text && node.data.trim());
    if (!hasText || !each.checkVisibility()) continue;
    const transform = each instanceof SVGTextElement && each.getScreenCTM();
    const enlarged = transform ? Math.hypot(transform.a, transform.b) : scale;
    const size = parseFloat(getComputedStyle(each).fontSize) * enlarged;
    if (size < SMALLEST_TEXT) {
      yield `text of only ${size.toFixed(0)} px in <${each.localName}>: use fewer words`;
    }
  }
}

/** @param {HTMLElement} body */
function* smallPictures(body) {
  for (const image of body.querySelectorAll("img")) {
    const { width, height } = image.getBoundingClientRect();
    const shown = Math.min(width / image.naturalWidth, height / image.naturalHeight);
    const size = LABEL_IN_PICTURE * shown * Number(image.dataset.sharpness ?? 1);
    if (!(size >= SMALLEST_TEXT)) {
      yield `a picture's labels are only ${size.toFixed(0)} px: use fewer words`;
    }
  }
  for (const canvas of body.querySelectorAll("figure canvas")) {
    if (canvas.clientHeight < 170) yield "the player is too low: use fewer words";
  }
}
