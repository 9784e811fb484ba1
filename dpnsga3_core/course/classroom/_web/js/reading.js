// Turn what a student typed into an answer, or say what is wrong with its form.
// The values are those that `Form.read` in `checking/form.py` accepts.

/**
 * @typedef {object} Form
 * @property {string} kind
 * @property {string[]} names
 * @property {number | null} decimals
 * @property {number} fewest
 * @property {number} most
 *
 * @typedef {object} Reading
 * @property {"empty" | "ready" | "wrong"} state
 * @property {unknown} value In the wrong form, it is the text as it was typed.
 * @property {string} message
 */

const LARGEST = 1e12;
const DECIMAL = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;

class WrongForm extends Error {}

/** @param {number} count @param {string} noun */
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** A decimal with a point or a comma, or a fraction. @param {string} typed @param {Form} form */
function readNumber(typed, form) {
  const parts = typed.split("/").map((part) => part.trim().replace(/[−–]/g, "-"));
  if (parts.length > 2 || !parts.every((part) => DECIMAL.test(part))) {
    const example = form.decimals === 0 ? "12" : "0.25, 0,25 or 1/4";
    throw new WrongForm(`“${typed.slice(0, 30)}” is not a number. Write it like this: ${example}.`);
  }
  const [top, bottom = 1] = parts.map((part) => Number(part.replace(",", ".")));
  const number = top / bottom;
  if (bottom === 0) throw new WrongForm("A fraction cannot have 0 below the line.");
  if (!(Math.abs(number) <= LARGEST)) throw new WrongForm("This number is too large.");
  // "1,000" and "1.000" may mean a thousand, so they must not be read as 1.
  if (form.decimals === 0 && (!Number.isInteger(number) || /[.,]\d{3}/.test(typed))) {
    throw new WrongForm("Give a whole number, with no point or comma in it.");
  }
  return number;
}

/** A reminder, where fewer decimals were typed than are asked for.
 * @param {string[]} typed @param {Form} form */
function decimalsReminder(typed, { decimals }) {
  if (!decimals) return "";
  const plain = typed.filter((text) => !/[/e]/i.test(text));
  const isShort = plain.some((text) => (text.split(/[.,]/)[1] ?? "").length < decimals);
  return isShort ? ` Check that this is exact to ${counted(decimals, "decimal")}.` : "";
}

/** The numbers of one row, as text. A comma between digits is a decimal comma if the row has other
 * separators. @param {string} line @param {number} columns */
function splitRow(line, columns) {
  const tidy = line.replace(/\s*\/\s*/g, "/").replace(/^[\s,;]+|[\s,;]+$/g, "");
  const cells = tidy.split(/\s*;\s*|\s*,\s+|\s+,?/);
  return cells.length === 1 && columns > 1 ? tidy.split(",") : cells;
}

/** One row a line, or a list or an array as Python prints it.
 * @param {string} typed @param {Form} form */
function readRows(typed, form) {
  const bare = typed.replace(/np\.(?:float|int)64\((.*?)\)/g, "$1").replace(/(np\.)?array/, "");
  // Python may break a row over several lines, so brackets come first.
  const lines = bare
    .split(/[\])]/.test(bare) ? /[\])]/ : "\n")
    .map((line) => line.replace(/[[(]/g, " "))
    .filter((line) => /[^\s,;]/.test(line));
  const rows = lines.map((line, index) => {
    const cells = splitRow(line, form.names.length);
    if (cells.length !== form.names.length) {
      const wanted = `${counted(form.names.length, "number")} (${form.names.join(", ")})`;
      throw new WrongForm(`Row ${index + 1} needs ${wanted}, but it has ${cells.length}.`);
    }
    return cells.map((cell) => readNumber(cell, form));
  });
  if (rows.length < form.fewest || rows.length > form.most) {
    const from = form.fewest < form.most ? `${form.fewest} to ` : "";
    throw new WrongForm(`Give ${from}${counted(form.most, "row")}. You have ${rows.length}.`);
  }
  return rows;
}

/** @type {Record<string, (typed: string[], form: Form) => {value: unknown, message: string}>} */
const READERS = {
  number(typed, form) {
    const value = readNumber(typed[0], form);
    return { value, message: `Your answer is ${value}.${decimalsReminder(typed, form)}` };
  },
  numbers(typed, form) {
    const value = typed.filter(Boolean).map((text) => readNumber(text, form));
    if (typed.includes("")) {
      throw new WrongForm(`Give a number for ${form.names[typed.indexOf("")]} too.`);
    }
    const pairs = form.names.map((name, index) => `${name} = ${value[index]}`).join(", ");
    return { value, message: `Your answer is ${pairs}.${decimalsReminder(typed, form)}` };
  },
  rows(typed, form) {
    const value = readRows(typed[0], form);
    const rows = value.map((row) => `(${row.join(", ")})`).join(", ");
    return { value, message: `Your answer has ${counted(value.length, "row")}: ${rows}.` };
  },
  choice(typed) {
    const value = typed.find(Boolean);
    return { value, message: `Your answer is ${value}.` };
  },
  choices(typed) {
    const value = typed.filter(Boolean);
    return { value, message: `Your answer is ${value.join(", ")}.` };
  },
  order(typed) {
    const repeated = typed.find((letter, index) => letter && typed.indexOf(letter) < index);
    if (repeated) throw new WrongForm(`You have chosen ${repeated} twice. Use each letter once.`);
    if (typed.includes("")) {
      throw new WrongForm(`Choose a letter for place ${typed.indexOf("") + 1} too.`);
    }
    return { value: typed, message: `Your answer is ${typed.join(", ")}.` };
  },
  text(typed) {
    const words = typed[0].split(/\s+/).length;
    return { value: typed[0], message: `Your answer has ${counted(words, "word")}.` };
  },
};

/** @param {string[]} entries What each control of the question holds; "" if it is not ticked.
 * @param {Form} form @returns {Reading} */
export function readAnswer(entries, form) {
  const typed = entries.map((entry) => entry.trim());
  if (!typed.some(Boolean)) return { state: "empty", value: null, message: "" };
  try {
    return { state: "ready", ...READERS[form.kind](typed, form) };
  } catch (error) {
    if (!(error instanceof WrongForm)) throw error;
    return { state: "wrong", value: typed.join("; "), message: error.message };
  }
}
