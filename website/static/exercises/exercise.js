// An exercise: an editor, a Check button, and the verdict.

import { element } from "../dom.js";
import { makeEditor } from "./editor.js";
import { showProgress } from "./progress.js";
import { load } from "./python.js";
import { button, runner } from "./runner.js";
import { keep, onChangeElsewhere, recall } from "./saved.js";

const SECONDS = 30;
const KEYS = "Shift+Enter checks. Esc, then Tab, leaves the editor.";
const NOT_KEPT = "This browser is not keeping your answers. Download the lesson before you leave.";

/**
 * @typedef {object} Exercise
 * @property {string} function The name that the answer defines.
 * @property {number[]} cells In the notebook: the answer's, and the check's.
 * @property {() => string | undefined} answer Unless it is untouched.
 * @property {() => string[][]} code The titles and sources of all down to this answer.
 */

/**
 * @param {HTMLElement} holder From website/exercises.py.
 * @param {Exercise} [previous]
 * @returns {Exercise}
 */
export function showExercise(holder, previous) {
  const name = holder.dataset.exercise ?? "";
  /** @type {{function: string, cells: number[], given: string[]}} */
  const about = JSON.parse(holder.dataset.about ?? "");
  const start = holder.querySelector("pre")?.textContent ?? "";
  let saved = { code: start, passed: false, ...recall(name) };
  const asideName = `${name}:aside`; // what Start again has put aside is kept too
  let aside = recall(asideName);
  let solution = saved.passed ? saved.code : undefined; // undoing an edit brings the tick back

  const editor = makeEditor(saved.code, check);
  const checkButton = button("Check", check);
  const again = button("Start again", startAgain);
  const back = button("Bring mine back", bringBack);
  const run = runner(checkButton, "Checking…", SECONDS);
  const tick = element("span", { className: "solved" });
  const note = element("p", { className: "live-note", id: `keys-${name}` }, KEYS);

  function code() {
    return [
      ...(previous?.code() ?? []),
      ...about.given.map((source) => [`The lesson's \`${source.split("\n")[0]}\``, source]),
      [`Your answer to ${name}`, saved.code],
    ];
  }

  async function check() {
    const checked = saved.code;
    solution = undefined;
    change({ passed: false }); // so it stays if the check is stopped
    const reply = await run.ask({ task: "check", name, function: about.function, code: code() });
    if (reply?.passed !== true) return;
    solution = checked;
    change({ passed: saved.code === solution });
  }

  function startAgain() {
    // An unsolved attempt never replaces a solved answer that was put aside.
    if (saved.passed || !aside.passed) putAside(saved);
    replaceWith({ code: start, passed: false });
    back.focus();
  }

  function bringBack() {
    const mine = { code: start, passed: false, ...aside };
    putAside(saved.code === start ? {} : saved);
    replaceWith(mine);
    checkButton.focus();
  }

  /** @param {typeof aside} answer */
  function putAside(answer) {
    aside = answer;
    keep(asideName, aside);
  }

  /** @param {typeof saved} answer */
  function replaceWith(answer) {
    run.clear();
    solution = answer.passed ? answer.code : undefined;
    change(answer);
  }

  /** @param {Partial<typeof saved>} news */
  function change(news) {
    saved = { ...saved, ...news };
    note.textContent = keep(name, saved) ? KEYS : NOT_KEPT;
    show();
    showProgress();
  }

  function show() {
    if (editor.textarea.value !== saved.code) editor.show(saved.code);
    tick.textContent = saved.passed ? "✓ Solved" : "";
    again.disabled = saved.code === start;
    back.hidden = aside.code === undefined;
  }

  editor.onChange(() => {
    const code = editor.textarea.value;
    if (code === saved.code) return;
    if (saved.passed) run.clear(); // "Correct" was said of other code
    change({ code, passed: code === solution });
  });
  editor.textarea.addEventListener("input", load, { once: true });
  onChangeElsewhere(() => {
    saved = { ...saved, ...recall(name) };
    aside = recall(asideName);
    show();
  });

  editor.textarea.ariaLabel = `Your code for ${about.function}`;
  editor.textarea.setAttribute("aria-describedby", note.id);
  checkButton.className = "first";
  const row = [checkButton, run.stop, again, back, tick];
  const buttons = element("div", { className: "live-buttons" }, ...row);
  holder.replaceChildren(editor.node, buttons, run.bar, run.status, note);
  show();
  return {
    function: about.function,
    cells: about.cells,
    code,
    answer: () => (saved.code === start ? undefined : saved.code),
  };
}
