// Lesson 08b: a point and its contour under each of MOEA/D's three scalarising functions, among candidates.

import { dominates } from "./formulas.js";
import { brief, button, html, menu, widget } from "./page.js";
import { Plane, captions, planeKey, pointText } from "./plane.js";

/** @import { Point } from "./formulas.js" */
/** @typedef {{score: (f: Point) => number, outline: (level: number) => Point[]}} Score */

/**
 * Each score for the weights, and the points at which it equals a level. The ideal point is 0.
 * @param {Point} weights
 * @param {number} theta
 * @returns {Record<string, Score>}
 */
function scoresFor([w1, w2], theta) {
  const [u1, u2] = [w1, w2].map((w) => w / Math.hypot(w1, w2));
  return {
    "Weighted sum": {
      score: ([x, y]) => w1 * x + w2 * y,
      outline: (level) => [
        [level / w1, 0],
        [0, level / w2],
      ],
    },
    Tchebycheff: {
      score: ([x, y]) => Math.max(w1 * x, w2 * y),
      outline: (level) => [
        [level / w1, 0],
        [level / w1, level / w2],
        [0, level / w2],
      ],
    },
    PBI: {
      score: ([x, y]) => u1 * x + u2 * y + theta * Math.abs(u2 * x - u1 * y),
      outline: (level) => [
        [(level * u2) / theta, (-level * u1) / theta],
        [level * u1, level * u2],
        [(-level * u2) / theta, (level * u1) / theta],
      ],
    },
  };
}

/**
 * @param {HTMLElement} root
 * @param {{you: Point, first: number, theta: number, fronts: Record<string, Point[]>}} spec
 */
function buildScores(root, { fronts, theta, ...spec }) {
  const [rules, shapes] = [Object.keys(scoresFor([1, 1], theta)), Object.keys(fronts)];
  const opening = { you: spec.you, first: spec.first, rule: rules[0], shape: shapes[0] };
  const state = { ...opening };
  const space = new Plane(["f₁", "f₂"], [1.3, 1.3]);
  const place = space.handle("You", "star", 0.01, (you) => update({ you }));

  const range = { type: "range", min: 0.05, max: 0.95, step: 0.05, "aria-label": "w₁" };
  const slider = html("input", range);
  slider.addEventListener("input", () => update({ first: slider.valueAsNumber }));
  const shown = html("span", { class: "dp-value" });
  /** @type {(label: string, names: string[], key: string) => HTMLLabelElement} */
  const choice = (label, names, key) =>
    menu(
      label,
      names.map((name) => [name, name]),
      names[0],
      (name) => update({ [key]: name }),
    );
  const menus = [choice("Scalarising function", rules, "rule"), choice("Front", shapes, "shape")];
  const [help, status] = captions("the star");
  const key = planeKey([
    ["star", "dp-ink", "you"],
    ["line", "dp-contour-line", "the same score as you"],
    ["down", "dp-red", "scores better than you"],
    ["dot", "dp-grey", "scores no better"],
    ["ring", "dp-line", "best candidate"],
  ]);
  const controls = html(
    "div",
    { class: "dp-controls" },
    ...menus,
    html("label", {}, "w₁", slider, shown),
    button("Reset", () => update(opening)),
  );
  const aside = html("div", { class: "dp-aside" }, help, key, controls, status);
  root.append(html("div", { class: "dp-pair" }, space.element, aside));

  /** @param {Partial<typeof state>} values */
  function update(values) {
    const { you, first, rule, shape } = Object.assign(state, values);
    const weights = [first, 1 - first];
    const { score, outline } = scoresFor(weights, theta)[rule];
    const [level, candidates] = [score(you), fronts[shape]];
    const better = candidates.filter((each) => score(each) < level - 1e-9);
    const winner = candidates.reduce((best, each) => (score(each) < score(best) ? each : best));

    space.wipe(`${rule}, with w = ${pointText(weights)}`);
    space.path([[0, 0], ...outline(level)], "dp-blue dp-wash");
    space.path(outline(level), "dp-contour-line");
    for (const each of candidates) {
      if (better.includes(each)) space.mark(each, "down", "dp-red");
      else space.mark(each, "dot", "dp-grey");
    }
    space.mark(winner, "ring", "dp-line");
    place(you, "dp-ink");
    slider.valueAsNumber = first;
    shown.textContent = slider.ariaValueText = brief(first, 3);
    [rule, shape].forEach((name, i) => {
      /** @type {HTMLSelectElement} */ (menus[i].control).value = name;
    });

    const beaten = candidates.some((each) => dominates(each, winner));
    status.textContent =
      `You score ${level.toFixed(2)}. Candidates that score better: ${better.length}. ` +
      `The best candidate is at ${pointText(winner)} and scores ${score(winner).toFixed(2)}. ` +
      `${beaten ? "Another candidate dominates it" : "No candidate dominates it"}.`;
  }
  update({});
}

const scores = widget("scores", buildScores);
export const { mount } = scores;
export default { render: scores.render };
