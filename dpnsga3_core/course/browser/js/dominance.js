// A point, what dominates it, and what it dominates.

import { dominates, nonDominated } from "./formulas.js";
import { button, html, widget } from "./page.js";
import { Plane, captions, planeKey, pointText } from "./plane.js";

/** @import { Point } from "./formulas.js" */

/**
 * @param {HTMLElement} root
 * @param {{designs: Point[], you: Point, least: number}} spec
 */
function buildDominance(root, { designs, you: opening, least }) {
  let you = opening;
  const plane = new Plane(["f₁", "f₂"], [10, 10]);
  const place = plane.handle("You", "star", 0.25, moveTo);
  const constraint = html("input", { type: "checkbox" });
  constraint.addEventListener("change", () => moveTo(you));
  const reset = button("Reset", () => {
    constraint.checked = false;
    moveTo(opening);
  });
  const [help, status] = captions("the star");
  const key = planeKey([
    ["star", "dp-ink", "you"],
    ["down", "dp-red", "dominates you"],
    ["up", "dp-blue", "you dominate it"],
    ["dot", "dp-grey", "neither"],
    ["ring", "dp-line", "non-dominated"],
    ["cross", "dp-line", "infeasible"],
  ]);
  const controls = html(
    "div",
    { class: "dp-controls" },
    html("label", {}, constraint, `Constraint: f₁ ≥ ${least}`),
    reset,
  );
  root.append(
    html(
      "div",
      { class: "dp-pair" },
      plane.element,
      html("div", { class: "dp-aside" }, help, key, controls, status),
    ),
  );

  /** @param {Point} point */
  function moveTo(point) {
    you = point;
    /** @param {Point} each */
    const feasible = (each) => !constraint.checked || each[0] >= least;
    const compared = feasible(you) ? designs.filter(feasible) : [];
    const better = compared.filter((each) => dominates(each, you));
    const worse = compared.filter((each) => dominates(you, each));
    const front = nonDominated([...designs, you].filter(feasible));
    const displaced = nonDominated(designs.filter(feasible)).filter(
      (each) => !front.includes(each),
    );

    plane.wipe(`You are at ${pointText(you)}`);
    if (feasible(you)) {
      plane.box([0, 0], you, "dp-red dp-wash");
      plane.box(you, plane.ends, "dp-blue dp-wash");
    }
    if (constraint.checked) plane.box([0, 0], [least, 10], "dp-forbidden");
    for (const each of front) plane.mark(each, "ring", "dp-line");
    for (const each of designs) {
      if (!feasible(each)) plane.mark(each, "cross", "dp-line");
      else if (better.includes(each)) plane.mark(each, "down", "dp-red");
      else if (worse.includes(each)) plane.mark(each, "up", "dp-blue");
      else plane.mark(each, "dot", "dp-grey");
    }
    place(you, feasible(you) ? "dp-ink" : "dp-hollow");

    /** @param {Point[]} points */
    const listed = (points) =>
      points.length ? `${points.length}, at ${points.map(pointText).join(", ")}` : "none";
    let verdict = front.includes(you) ? "You are non-dominated." : "You are dominated.";
    if (!feasible(you)) verdict = "You are infeasible.";
    const lines = feasible(you)
      ? [
          `Dominating you: ${listed(better)}.`,
          `Dominated by you: ${listed(worse)}.`,
          `Dominated only by you: ${listed(displaced)}.`,
        ]
      : ["Only feasible solutions are compared."];
    status.replaceChildren(
      html("b", {}, verdict),
      ...lines.map((line) => html("span", {}, ` ${line}`)),
    );
  }
  moveTo(opening);
}

const dominance = widget("dominance", buildDominance);
export const { mount } = dominance;
export default { render: dominance.render };
