// Keeps TeX out of the excerpts that Sphinx's search shows.

/** @type {Record<string, string>} */
const SYMBOLS = { varepsilon: "ε", le: "≤", ge: "≥", times: "×", theta: "θ", eta: "η", pi: "π" };

/** A short formula as plain text, and any other as an ellipsis. @param {string} tex */
function plain(tex) {
  const text = tex
    .trim()
    .slice(2, -2) // the brackets that mark it for MathJax
    .replace(/\\([a-z]+)/g, (command, name) => SYMBOLS[name] ?? command)
    .replace(/_(\d)/g, (_, digit) => "₀₁₂₃₄₅₆₇₈₉"[digit]);
  return /[\\{^_]/.test(text) ? "…" : text;
}

/** @param {{htmlToText: (html: string, anchor?: string) => string}} search Sphinx's `Search`. */
export function tidyExcerpts(search) {
  const original = search.htmlToText;
  search.htmlToText = (html, anchor) => {
    const page = new DOMParser().parseFromString(html, "text/html");
    for (const each of page.querySelectorAll(".math")) each.replaceWith(plain(each.textContent));
    for (const each of page.querySelectorAll(".live-note, .ways-in, button")) each.remove();
    return original(page.documentElement.outerHTML, anchor);
  };
}
