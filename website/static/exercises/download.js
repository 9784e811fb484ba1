// The lesson's notebook, with the student's answers in it.

import { element } from "../dom.js";

/**
 * @param {HTMLAnchorElement} link It leads to the notebook as it is handed out.
 * @param {import("./exercise.js").Exercise[]} exercises
 */
export function offerDownload(link, exercises) {
  const note = element("span", { className: "live-notice", role: "alert" });
  link.parentElement?.append(note);
  link.addEventListener("click", async (event) => {
    const answered = exercises.filter((each) => each.answer() !== undefined);
    if (!answered.length) return;
    event.preventDefault();
    try {
      const notebook = await (await fetch(link.href)).json();
      for (const exercise of answered) putAnswer(notebook.cells, exercise);
      const type = "application/x-ipynb+json";
      const href = URL.createObjectURL(new Blob([JSON.stringify(notebook, null, 1)], { type }));
      element("a", { href, download: link.pathname.split("/").pop() }).click();
      note.textContent = "";
    } catch {
      note.textContent = "The notebook did not load. Check your connection and try again.";
    }
  });
}

/**
 * Put an answer in its cell, and clear the outputs that say that it is not started.
 * @param {any[]} cells
 * @param {import("./exercise.js").Exercise} exercise
 */
function putAnswer(cells, exercise) {
  const [own, check] = exercise.cells.map((i) => cells[i]);
  own.source = exercise.answer()?.split(/(?<=\n)/);
  const outdated = cells.filter(
    (cell) =>
      String(cell.source).includes(exercise.function) &&
      JSON.stringify(cell.outputs ?? []).includes("Not started"),
  );
  for (const cell of [own, check, ...outdated]) {
    Object.assign(cell, { outputs: [], execution_count: null });
  }
}
