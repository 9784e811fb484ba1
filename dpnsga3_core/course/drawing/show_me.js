// "Show me" buttons: each one applies its settings to the first live picture below it.
//
// A lesson writes one in Markdown, beside the folded answer of a prediction:
//   <button class="show-me" value='{"steepness": 1}' hidden="hidden">Show me</button>
// It stays hidden until a picture is live, so a page with no kernel shows no dead button.

/** @typedef {Record<string, any>} Settings */

const SHOW_EVENT = "dpnsga3-show";
const BUTTON_STYLE = `
button.show-me {
  display: inline-block !important;
  margin: 0 0.5em 0.5em 0;
  padding: 0.35em 0.9em;
  border: 1px solid #8a9099;
  border-radius: 0.4em;
  background: none;
  color: inherit;
  font: inherit;
  cursor: pointer;
}
button.show-me:hover {
  background: #8a909933;
}`;

/**
 * Make `picture` a live picture that "Show me" buttons can reach.
 * @param {HTMLElement} picture
 * @param {(settings: Settings) => void} apply
 */
export function onShowMe(picture, apply) {
  picture.classList.add("dpnsga3-live");
  picture.addEventListener(SHOW_EVENT, (event) => apply(/** @type {CustomEvent} */ (event).detail));
  // Every widget has its own copy of this module, and the page needs only one listener.
  if (document.getElementById("dpnsga3-show-me")) return;
  const style = document.createElement("style");
  style.id = "dpnsga3-show-me";
  style.textContent = BUTTON_STYLE;
  document.head.append(style);
  document.addEventListener("click", ({ target }) => {
    const pressed = target instanceof Element && target.closest("button.show-me");
    if (pressed instanceof HTMLButtonElement) showBelow(pressed);
  });
}

/**
 * @param {Element} picture
 * @param {Settings} settings
 */
export function showSettings(picture, settings) {
  picture.dispatchEvent(new CustomEvent(SHOW_EVENT, { detail: settings }));
}

/** @param {HTMLButtonElement} pressed */
function showBelow(pressed) {
  const page = pressed.closest(".jp-Notebook") ?? document;
  // A still picture counts too, so that the settings never reach a later, unrelated picture.
  const pictures = [...page.querySelectorAll(".dpnsga3-live, .dpnsga3-still")];
  const picture = pictures.find(
    (each) => pressed.compareDocumentPosition(each) & Node.DOCUMENT_POSITION_FOLLOWING,
  );
  if (!picture) return;
  showSettings(picture, JSON.parse(pressed.value));
  (picture.closest(".dpnsga3-explorer") ?? picture).scrollIntoView({ block: "nearest" });
}
