// The page's buttons: open a worksheet, save the answers, download the notebook, and clear.
import { findWorksheet } from "./decryption.js";
import { Question } from "./question.js";
import { answersFile, download, notebookFile } from "./saving.js";
import { keep, kept } from "./storage.js";

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

const classData = JSON.parse(byId("class-data").textContent ?? "");
const idBox = /** @type {HTMLInputElement} */ (byId("student-id"));
const LAST_ID = `dpnsga3-last-id/${classData.salt}`; // so that a reload opens the same worksheet

/** @type {Question[]} */
let questions = [];
let current = { code: "", notebook: "", fileName: "" };

/** @param {string} id @param {"ready" | "wrong"} state @param {string} text */
function say(id, state, text) {
  byId(id).className = state;
  byId(id).textContent = text;
}

function closeWorksheet() {
  questions = [];
  byId("worksheet").hidden = true;
  byId("questions").replaceChildren();
  say("id-message", "ready", "");
  say("save-message", "ready", "");
  keep("sessionStorage", LAST_ID, null);
}

/** @param {string} id */
async function openWorksheet(id) {
  closeWorksheet();
  if (!id) return say("id-message", "wrong", "Type your id first.");
  if (!("DecompressionStream" in window)) {
    return say("id-message", "wrong", "This browser is too old. Update it, or use another one.");
  }
  const worksheet = await findWorksheet(classData, id);
  if (!worksheet) {
    const advice = "Check it. If you joined late, ask your instructor for the newest page.";
    return say("id-message", "wrong", `There is no worksheet for the id “${id}”. ${advice}`);
  }
  const content = new DOMParser().parseFromString(worksheet.html, "text/html");
  byId("questions").replaceChildren(...content.body.children);
  const sections = byId("questions").querySelectorAll("section[data-question]");
  questions = [...sections].map(
    (section) => new Question(/** @type {HTMLElement} */ (section), worksheet.code),
  );
  const fileName = `${classData.name}-${id}`.replace(/[^\p{L}\p{N}]+/gu, "-");
  current = { ...worksheet, fileName };
  byId("worksheet").hidden = false;
  say("id-message", "ready", `This is the worksheet for the id “${id}”. Check that it is yours.`);
  keep("sessionStorage", LAST_ID, id);
}

/** Such as " Not answered: 2, 5." @param {string} state @param {string} label */
function listQuestions(state, label) {
  const numbers = questions.filter((each) => each.read().state === state).map((q) => q.number);
  return numbers.length ? ` ${label}: question ${numbers.join(", ")}.` : "";
}

function saveAnswers() {
  const name = `${current.fileName}-answers.json`;
  download(name, answersFile(current.code, questions));
  const gaps = listQuestions("wrong", "In the wrong form") + listQuestions("empty", "Not answered");
  const saved = `Look for ${name} in your downloads, and hand it in.`;
  say("save-message", gaps ? "wrong" : "ready", saved + gaps);
}

function clearAnswers() {
  if (!confirm("Remove your answers from this browser? A file that you saved is not changed.")) {
    return;
  }
  for (const question of questions) question.forget();
  closeWorksheet();
  idBox.value = "";
  idBox.focus();
}

byId("id-form").addEventListener("submit", (event) => {
  event.preventDefault();
  openWorksheet(idBox.value.trim());
});
byId("save").addEventListener("click", saveAnswers);
byId("notebook").addEventListener("click", () => {
  download(`${current.fileName}.ipynb`, notebookFile(current.notebook, questions));
});
byId("clear").addEventListener("click", clearAnswers);
byId("questions").addEventListener("input", () => {
  if (byId("save-message").textContent) {
    say("save-message", "wrong", "You have changed an answer since you saved. Save again.");
  }
});
// The same worksheet may be open in another tab.
window.addEventListener("storage", (event) => {
  questions.find((question) => question.storageName === event.key)?.restore();
});

const lastId = kept("sessionStorage", LAST_ID);
if (lastId) {
  idBox.value = lastId;
  openWorksheet(lastId);
}
