// The two files that a student can download. `answers_file.py` reads the first.

/** @typedef {import("./question.js").Question} Question */

const ANSWERS_FORMAT = 1;

/** An answer in the wrong form is saved as it was typed, so that the feedback can show it.
 * @param {string} code @param {Question[]} questions */
export function answersFile(code, questions) {
  /** @type {Record<number, unknown>} */
  const answers = {};
  for (const question of questions) {
    const { state, value } = question.read();
    if (state !== "empty") answers[question.number] = value;
  }
  const saved = new Date().toISOString();
  const content = { dpnsga3: "answers", format: ANSWERS_FORMAT, worksheet: code, saved, answers };
  return JSON.stringify(content, null, 1) + "\n";
}

/** The handout, with the answers so far written into its cells.
 * @param {string} handout @param {Question[]} questions */
export function notebookFile(handout, questions) {
  /** @type {{cells: {cell_type: string, source: string}[]}} */
  const notebook = JSON.parse(handout);
  const cells = notebook.cells.filter((cell) => cell.cell_type === "code");
  for (const question of questions) {
    const { state, value } = question.read();
    const call = `answer(${question.number}, `;
    const cell = cells.find((each) => each.source.startsWith(call));
    if (cell && state === "ready") cell.source = `${call}${JSON.stringify(value)})`;
  }
  return JSON.stringify(notebook, null, 1) + "\n";
}

/** @param {string} name @param {string} content */
export function download(name, content) {
  const link = document.createElement("a");
  // With a more exact type, some browsers change the name's ending or show the file in a tab.
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
}
