// Applies the settings of a "Show me" button to a widget's controls, as a student would by hand.

/**
 * Each key is the label of a control, or the start of it. The value is a menu's option, a slider's
 * number, true or false for a tick box, or the number of times that a button is pressed.
 * @param {HTMLElement} root
 * @param {[label: string, value: any][]} settings
 */
export function workControls(root, settings) {
  for (const [label, value] of settings) {
    const control = controlLabelled(root, label);
    if (control instanceof HTMLButtonElement) {
      for (let press = 0; press < value; press++) control.click();
      continue;
    }
    if (control instanceof HTMLSelectElement) {
      const option = [...control.options].find((each) => each.text.startsWith(value));
      if (!option) throw new Error(`The menu “${label}” has no option “${value}”.`);
      option.selected = true;
    } else if (control.type === "checkbox") control.checked = value;
    else control.value = String(value);
    control.dispatchEvent(new Event("input"));
    control.dispatchEvent(new Event("change"));
  }
}

/**
 * @param {HTMLElement} root
 * @param {string} label
 */
function controlLabelled(root, label) {
  /** @type {NodeListOf<HTMLButtonElement | HTMLSelectElement | HTMLInputElement>} */
  const controls = root.querySelectorAll("button, select, input");
  const found = [...controls].find((each) => {
    const words = each.getAttribute("aria-label") ?? (each.closest("label") ?? each).textContent;
    return words?.startsWith(label);
  });
  if (!found) throw new Error(`This picture has no control “${label}”.`);
  return found;
}
