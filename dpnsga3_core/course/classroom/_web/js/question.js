// One question on the page: its controls, the message below them, and what the browser keeps.
import { readAnswer } from "./reading.js";
import { keep, kept } from "./storage.js";

/** @param {Element} control @returns {control is HTMLInputElement} */
const isTickBox = (control) => control.matches("[type=radio], [type=checkbox]");

export class Question {
  /** @param {HTMLElement} section @param {string} code The worksheet's code. */
  constructor(section, code) {
    this.number = Number(section.dataset.question);
    /** @type {import("./reading.js").Form} */
    this.form = JSON.parse(section.dataset.form ?? "");
    this.controls = /** @type {(HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement)[]} */ ([
      ...section.querySelectorAll(".answer :is(input, textarea, select)"),
    ]);
    this.message = /** @type {HTMLElement} */ (section.querySelector(".answer [role=status]"));
    // The code differs for each student and assignment, so nobody overwrites another's answers.
    this.storageName = `${code}/${this.number}`;
    this.restore();
    section.addEventListener("input", () => this.store());
  }

  entries() {
    return this.controls.map((each) => (isTickBox(each) && !each.checked ? "" : each.value));
  }

  read() {
    return readAnswer(this.entries(), this.form);
  }

  restore() {
    const entries = JSON.parse(kept("localStorage", this.storageName) ?? "[]");
    this.controls.forEach((control, index) => {
      if (isTickBox(control)) control.checked = Boolean(entries[index]);
      else control.value = entries[index] ?? "";
    });
    this.showMessage();
  }

  store() {
    const isKept = keep("localStorage", this.storageName, JSON.stringify(this.entries()));
    this.showMessage();
    if (!isKept) this.message.append(" This browser will forget it, so save before you leave.");
  }

  forget() {
    keep("localStorage", this.storageName, null);
  }

  showMessage() {
    const { state, message } = this.read();
    this.message.textContent = message;
    this.message.className = state;
    for (const control of this.controls) {
      control.setAttribute("aria-invalid", String(state === "wrong"));
    }
  }
}
