// A point and its p-norm contour, and how that norm ranks the Pareto front.

import { fitP, pNorm } from "./formulas.js";
import { brief, button, html, menu, widget } from "./page.js";
import { Plane, captions, planeKey, pointText } from "./plane.js";

/** @import { Point } from "./formulas.js" */
/** @typedef {{name: string, p: number, optimal: Point[]}} Front */

const TIE = 1e-9;
const NORM_AXES = ["direction, f₁ / (f₁ + f₂)", "p-norm"];

/**
 * The points whose p-norm is `size`, closer together near the axes, where a contour bends most.
 * @param {number} p
 * @param {number} size
 */
function contourOf(p, size = 1) {
  return Array.from({ length: 121 }, (_, i) => {
    const share = Math.sin((Math.PI * i) / 240) ** 2;
    const way = [share, 1 - share];
    return way.map((f) => (size * f) / pNorm(way, p));
  });
}

/**
 * @param {HTMLElement} root
 * @param {{you: Point, p: number, fronts: Front[]}} spec
 */
function buildContour(root, { fronts, ...spec }) {
  const opening = { you: spec.you, p: spec.p, front: fronts[0] };
  const state = { ...opening };
  const space = new Plane(["f₁", "f₂"], [1.5, 1.5]);
  let norms = new Plane(NORM_AXES, [1, 2]);
  const place = space.handle("You", "star", 0.01, (you) => update({ you }));

  const slider = html("input", { type: "range", min: 0.3, max: 5, step: 0.05, "aria-label": "p" });
  slider.addEventListener("input", () => update({ p: slider.valueAsNumber }));
  const shown = html("span", { class: "dp-value" });
  const shape = menu(
    "Front",
    fronts.map(({ name }, i) => [`${i}`, name]),
    "0",
    (i) => update({ front: fronts[Number(i)] }),
  );
  const fit = button("Fit p to the star", () => {
    const p = fitP(state.you);
    if (p) update({ p }, "With this p, the star's norm is 1.");
    else
      update(
        { p: 1 },
        "Halley's method finds no p that gives the star a norm of 1, so the algorithm uses p = 1.",
      );
  });
  const [help, status] = captions("the star");
  root.append(
    help,
    html("div", { class: "dp-pair" }, space.element, norms.element),
    planeKey([
      ["star", "dp-ink", "you"],
      ["line", "dp-contour-line", "the same norm as you"],
      ["line", "dp-line", "Pareto front"],
      ["dot", "dp-grey", "Pareto-optimal"],
      ["up", "dp-red", "Pareto-optimal, but with a larger norm than you"],
    ]),
    html(
      "div",
      { class: "dp-controls" },
      html("label", {}, "p", slider, shown),
      shape,
      fit,
      button("Reset", () => update(opening)),
    ),
    status,
  );

  /** @param {Partial<typeof state>} values */
  function update(values, remark = "") {
    const { you, p, front } = Object.assign(state, values);
    const size = pNorm(you, p);
    const sizes = front.optimal.map((each) => pNorm(each, p));
    /** @type {(point: Point) => Point} */
    const ranked = (point) => [point[0] / (point[0] + point[1] || 1), pNorm(point, p)];

    const top = 2 ** Math.ceil(Math.log2(Math.max(2, size, ...sizes) - TIE));
    if (top !== norms.ends[1]) {
      const rescaled = new Plane(NORM_AXES, [1, top]);
      norms.element.replaceWith(rescaled.element);
      norms = rescaled;
    }
    space.wipe(`You are at ${pointText(you)}`);
    norms.wipe(`Your norm is ${size.toFixed(2)}`);
    space.path([[0, 0], ...contourOf(p, size)], "dp-blue dp-wash");
    space.path(contourOf(front.p), "dp-line");
    space.path(contourOf(p, size), "dp-contour-line");
    norms.box([0, 0], [1, size], "dp-blue dp-wash");
    norms.path(contourOf(front.p).map(ranked), "dp-line");
    norms.path(
      [
        [0, size],
        [1, size],
      ],
      "dp-contour-line",
    );
    front.optimal.forEach((each, i) => {
      const [outline, look] = sizes[i] > size + TIE ? ["up", "dp-red"] : ["dot", "dp-grey"];
      space.mark(each, outline, look);
      norms.mark(ranked(each), outline, look);
    });
    norms.mark(ranked(you), "star", "dp-ink");
    place(you, "dp-ink");
    slider.valueAsNumber = p;
    shown.textContent = slider.ariaValueText = brief(p, 3);
    /** @type {HTMLSelectElement} */ (shape.control).selectedIndex = fronts.indexOf(front);

    const truth = pNorm(you, front.p) - 1;
    const where =
      Math.abs(truth) < TIE
        ? "on the Pareto front"
        : truth > 0
          ? "behind the Pareto front"
          : "ahead of the Pareto front, where no solution exists";
    const [least, most] = [Math.min(...sizes), Math.max(...sizes)].map((each) => each.toFixed(2));
    const behind = sizes.filter((each) => each > size + TIE).length;
    const range =
      least === most ? `all have the norm ${most}` : `have norms from ${least} to ${most}`;
    status.textContent =
      `${remark} You are ${where}. The ${sizes.length} Pareto-optimal solutions ${range}. ` +
      `Of these, ${behind || "none"} ${behind === 1 ? "has" : "have"} a larger norm than you.`;
  }
  update({});
}

const contour = widget("contour", buildContour);
export const { mount } = contour;
export default { render: contour.render };
