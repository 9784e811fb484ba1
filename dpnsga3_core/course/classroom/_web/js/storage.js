// Keep text in the browser. A browser may refuse that, and the page must still work.

/** @typedef {"localStorage" | "sessionStorage"} Store */

/** Whether it worked. `null` removes the entry.
 * @param {Store} store @param {string} name @param {string | null} text */
export function keep(store, name, text) {
  try {
    if (text === null) window[store].removeItem(name);
    else window[store].setItem(name, text);
    return true;
  } catch {
    return false;
  }
}

/** @param {Store} store @param {string} name */
export function kept(store, name) {
  try {
    return window[store].getItem(name);
  } catch {
    return null;
  }
}
