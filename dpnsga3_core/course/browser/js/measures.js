// One set of solutions, under IGD on the left and hypervolume on the right.

import { boxCorner, hypervolume, igd, nearest, nonDominated, staircase } from "./formulas.js";
import { button, clamp, html, widget } from "./page.js";
import { Plane, captions, planeKey } from "./plane.js";

/** @import { Point } from "./formulas.js" */

const [END, MOST] = [1.5, 20]; // of the axes, and of the solutions

/**
 * @param {HTMLElement} root
 * @param {{set: Point[], front: Point[]}} spec
 */
function buildMeasures(root, { set: opening, front }) {
  const corner = boxCorner(front);
  const planes = [0, 1].map(() => new Plane(["f₁", "f₂"], [END, END]));
  let set = opening;
  /** @type {ReturnType<Plane["handle"]>[][]} */
  let places = [];

  /** The front is the unit circle, and no solution lies inside it. @param {Point} point */
  function possible(point) {
    const radius = Math.hypot(...point);
    return radius ? point.map((f) => clamp(f / Math.min(radius, 1), 0, END)) : front[0];
  }
  /** @param {number} by */
  const push = (by) =>
    update(set.map((point) => possible(point.map((f) => f * (1 + by / Math.hypot(...point))))));
  const add = button("Add one", () => update([...set, [1.3, 1.3 - 0.05 * (set.length % 8)]]));
  const remove = button("Remove one", () => update(set.slice(0, -1)));
  const [help, status] = captions("a solution in either picture");
  root.append(
    help,
    html("div", { class: "dp-pair" }, ...planes.map((plane) => plane.element)),
    planeKey([
      ["disc", "dp-blue", "solution"],
      ["disc", "dp-hollow", "ignored by this indicator"],
      ["line", "dp-line", "Pareto front"],
      ["line", "dp-spoke", "distance to the nearest solution"],
      ["patch", "dp-blue dp-area", "dominated area"],
    ]),
    html(
      "div",
      { class: "dp-controls" },
      button("All closer", () => push(-0.1)),
      button("All farther", () => push(0.1)),
      add,
      remove,
      button("Reset", () => update(opening)),
    ),
    status,
  );

  /** @param {Point[]} points */
  function update(points) {
    set = points;
    if (places[0]?.length !== set.length) {
      places = planes.map((plane) => {
        plane.handles.replaceChildren();
        return set.map((_, i) =>
          plane.handle(`Solution ${i + 1}`, "disc", 0.01, (point) =>
            update(set.with(i, possible(point))),
          ),
        );
      });
    }
    const [left, right] = planes;
    const [score, share] = [igd(set, front), hypervolume(set, front)].map((each) =>
      each.toFixed(3),
    );
    const best = nonDominated(set);
    const partners = front.map((each) => nearest(each, best));
    const stairs = staircase(set, corner);

    left.wipe(`IGD = ${score} (lower is better)`);
    right.wipe(`HV = ${share} (higher is better)`);
    front.forEach((each, i) => {
      left.path([each, partners[i]], "dp-spoke");
      left.mark(each, "speck", "dp-ink dp-bare");
    });
    const steps = stairs.flatMap(([x, y], i) => [
      [x, (stairs[i - 1] ?? corner)[1]],
      [x, y],
    ]);
    right.path([...steps, [corner[0], (stairs.at(-1) ?? corner)[1]], corner], "dp-blue dp-area");
    right.box([0, 0], corner, "dp-box");
    const counted = [partners, stairs];
    planes.forEach((plane, k) => {
      plane.path(front, "dp-line");
      set.forEach((point, i) =>
        places[k][i](point, counted[k].includes(point) ? "dp-blue" : "dp-hollow"),
      );
    });

    add.disabled = set.length >= MOST;
    remove.disabled = set.length <= 1;
    const ignored = counted.map((each) => set.filter((point) => !each.includes(point)).length);
    status.textContent =
      `IGD, ${score}, is the mean length of the ${front.length} thin lines. HV, ${share}, is the fraction of the dashed box that is shaded. ` +
      `Solutions: ${set.length}, of which IGD ignores ${ignored[0]} and HV ignores ${ignored[1]}. ` +
      `They are at ${set.map((point) => `[${point.map((f) => f.toFixed(2)).join(", ")}]`).join(", ")}.`;
  }
  update(opening);
}

const measures = widget("measures", buildMeasures);
export const { mount } = measures;
export default { render: measures.render };
