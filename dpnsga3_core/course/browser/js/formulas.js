// The formulas that the dragging widgets repeat, for two objectives that are 0 or more.
// tests/course/browser/test_widgets.py holds each one equal to Python's.

/** @typedef {number[]} Point */

/** @type {(a: Point, b: Point) => boolean} */
export const dominates = (a, b) => a.every((f, j) => f <= b[j]) && a.some((f, j) => f < b[j]);

/** @param {Point[]} points */
export const nonDominated = (points) => points.filter((b) => !points.some((a) => dominates(a, b)));

/** Eq. 7. @type {(point: Point, p: number) => number} */
export const pNorm = (point, p) => (point[0] ** p + point[1] ** p) ** (1 / p);

/**
 * Eq. 6: the p that gives `point` a norm of 1, or null where Halley's method finds none.
 * @param {Point} point
 */
export function fitP(point) {
  if (Math.min(...point) <= 0 || Math.max(...point) >= 1) return null;
  let p = 1;
  for (let n = 0; n < 50; n++) {
    /** @param {number} k */
    const moment = (k) => point.reduce((sum, f) => sum + f ** p * Math.log(f) ** k, 0);
    const [h, slope] = [Math.log(moment(0)), moment(1) / moment(0)];
    const bend = moment(2) / moment(0) - slope ** 2;
    const step = (2 * h * slope) / (2 * slope ** 2 - h * bend);
    if (Math.abs(step) < 1e-9) break;
    p -= step;
    if (!(p > 0.1 && p < 20)) return null;
  }
  return p;
}

/** @type {(a: Point, b: Point) => number} */
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** @type {(target: Point, points: Point[]) => Point} */
export const nearest = (target, points) =>
  points.reduce((best, each) => (distance(target, each) < distance(target, best) ? each : best));

/**
 * Eq. 10. Dominated solutions are left out.
 * @param {Point[]} set
 * @param {Point[]} front
 */
export function igd(set, front) {
  const best = nonDominated(set);
  return front.reduce((sum, each) => sum + distance(each, nearest(each, best)), 0) / front.length;
}

/** The far corner of the hypervolume's box. @param {Point[]} front */
export const boxCorner = (front) => [0, 1].map((j) => 1.1 * Math.max(...front.map((f) => f[j])));

/**
 * The solutions that add to the hypervolume, from left to right.
 * @param {Point[]} set
 * @param {Point} corner
 */
export const staircase = (set, corner) =>
  nonDominated(set)
    .filter((point) => point.every((f, j) => f < corner[j]))
    .sort((a, b) => a[0] - b[0]);

/**
 * The share of the box that the set dominates.
 * @param {Point[]} set
 * @param {Point[]} front
 */
export function hypervolume(set, front) {
  const corner = boxCorner(front);
  const strips = staircase(set, corner).map(
    ([x, y], i, all) => ((all[i + 1] ?? corner)[0] - x) * (corner[1] - y),
  );
  return strips.reduce((sum, each) => sum + each, 0) / (corner[0] * corner[1]);
}
