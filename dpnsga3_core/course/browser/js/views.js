// Three ways to draw one moment of a run: a map, a scatter that turns, and parallel coordinates.
// Each returns the number of members that lie beyond its axes.

import { brief, clamp, ticks } from "./page.js";
import { mark, polyline, write } from "./paint.js";

/** @import { Look, Sheet } from "./paint.js" */
/** @import { PlayerData } from "./player_data.js" */
/** @typedef {{f: ArrayLike<number>, feasible: boolean, look: Look}} Member */
/** @typedef {{low: number[], high: number[], turn: number, tilt: number}} Camera */
/** @typedef {(sheet: Sheet, data: PlayerData, members: Member[], camera: Camera) => number} View */

/** Outlines in the objectives' own units, made once. @type {WeakMap<object, Path2D>} */
const OUTLINES = new WeakMap();

/** @param {Float32Array[]} rings */
function outline(rings) {
  const path = OUTLINES.get(rings) ?? new Path2D();
  for (const ring of OUTLINES.has(rings) ? [] : rings) {
    path.moveTo(ring[0], ring[1]);
    for (let i = 2; i < ring.length; i += 2) path.lineTo(ring[i], ring[i + 1]);
  }
  OUTLINES.set(rings, path);
  return path;
}

/** @type {View} */
function mapView(sheet, { background, mapNames, oneScale }, members, { low, high }) {
  const { pen, theme } = sheet;
  const last = low.length - 1;
  const yTicks = ticks(low[last], high[last]);
  const widest = Math.max(...yTicks.map((each) => pen.measureText(brief(each)).width));
  const margin = oneScale ? 42 : Math.max(60, widest + 28);
  const tall = Math.min(sheet.height - 46, oneScale ? sheet.width - margin - 10 : Infinity);
  const wide = oneScale ? tall : Math.min(sheet.width - margin - 14, 1.7 * tall);
  const [left, bottom] = [margin + (sheet.width - margin - wide - 10) / 2, 8 + tall];
  const [sx, sy] = [wide / (high[0] - low[0]), tall / (high[last] - low[last])];
  /** @type {(x: number, y: number) => number[]} */
  const at = (x, y) => [left + (x - low[0]) * sx, bottom - (y - low[last]) * sy];

  pen.save();
  pen.beginPath();
  pen.rect(left, bottom - tall, wide, tall);
  pen.clip();
  pen.transform(sx, 0, 0, -sy, left - low[0] * sx, bottom + low[last] * sy);
  pen.fillStyle = theme.feasible;
  if (background.possible) pen.fill(outline(background.possible));
  pen.fillStyle = theme.infeasible;
  if (background.infeasible) pen.fill(outline(background.infeasible), "evenodd");
  pen.strokeStyle = theme.ink;
  pen.lineWidth = 2 / sx;
  pen.lineCap = "round";
  if (background.curves) pen.stroke(outline(background.curves));
  pen.restore();

  polyline(
    pen,
    [
      [left, bottom - tall],
      [left, bottom],
      [left + wide, bottom],
    ],
    theme.soft,
  );
  for (const value of ticks(low[0], high[0], wide < 200 ? 3 : 4)) {
    const [x] = at(value, 0);
    polyline(
      pen,
      [
        [x, bottom],
        [x, bottom + 4],
      ],
      theme.soft,
    );
    write(pen, brief(value), x, bottom + 13, theme.soft);
  }
  for (const value of yTicks) {
    const [, y] = at(0, value);
    polyline(
      pen,
      [
        [left - 4, y],
        [left, y],
      ],
      theme.soft,
    );
    write(pen, brief(value), left - 7, y, theme.soft, "right");
  }
  write(pen, mapNames[0], left + wide / 2, bottom + 29, theme.ink, "center", wide);
  pen.save();
  pen.translate(left - margin + 8, bottom - tall / 2);
  pen.rotate(mapNames[1].length > 2 ? -Math.PI / 2 : 0);
  write(pen, mapNames[1], 0, 0, theme.ink, "center", tall);
  pen.restore();

  let away = 0;
  for (const { f, feasible, look } of members) {
    const [x, y] = at(last === 2 ? Math.hypot(f[0], f[1]) : f[0], f[last]);
    if (x < left - 1 || x > left + wide || y > bottom + 1 || y < bottom - tall) away++;
    else mark(sheet, look.marker, look.color, x, y, feasible);
  }
  return away;
}

/** @type {View} */
function spaceView(sheet, { background, names }, members, { low, high, turn, tilt }) {
  const { pen, theme, width, height } = sheet;
  const size = Math.min((width - 76) / 1.42, (height - 50) / 1.55);
  const [cos, sin, up, lean] = [Math.cos(turn), Math.sin(turn), Math.cos(tilt), Math.sin(tilt)];
  /** A point of the unit cube, on the page, and how near it is. @param {number[]} point */
  const project = (point) => {
    const [x, y, z] = [point[0] - 0.5, point[1] - 0.5, point[2] - 0.5];
    const near = x * cos + y * sin;
    const down = near * lean - z * up;
    return [
      width / 2 + size * (y * cos - x * sin),
      height / 2 - 8 + size * down,
      near * up + z * lean,
    ];
  };
  /** @param {ArrayLike<number>} f */
  const inCube = (f, i = 0) => low.map((end, j) => (f[i + j] - end) / (high[j] - end));

  const far = [cos > 0 ? 0 : 1, sin > 0 ? 0 : 1, 0]; // where the two back walls and the floor stand
  for (const j of [0, 1, 2]) {
    const values = ticks(low[j], high[j], size < 130 ? 2 : 3);
    const shares = values.map((value) => (value - low[j]) / (high[j] - low[j]));
    const [a, b] = [(j + 1) % 3, (j + 2) % 3];
    /** @type {(share: number, flipped: number, out?: number) => number[]} */
    const edge = (share, flipped, out = 0) =>
      project(
        far.map((end, k) => (k === j ? share : k === flipped ? (end ? -out : 1 + out) : end)),
      );
    for (const share of [0, ...shares, 1]) {
      polyline(pen, [edge(share, a), edge(share, -1), edge(share, b)], theme.grid);
    }
    const side = j < 2 ? 1 - j : edge(0, 0)[0] < edge(0, 1)[0] ? 0 : 1;
    polyline(pen, [edge(0, side), edge(1, side)], theme.soft);
    /** @type {(share: number, gap: number) => number[]} */
    const beside = (share, gap) =>
      j < 2
        ? edge(share, side, (1.4 * gap) / size)
        : [edge(share, side)[0] - gap, edge(share, side)[1]];
    shares.forEach((share, i) => {
      const [x, y] = beside(share, j < 2 ? 13 : 5);
      if (share > 0.05) write(pen, brief(values[i]), x, y, theme.soft, j < 2 ? "center" : "right");
    });
    const [x, y] = j < 2 ? beside(0.5, 36) : beside(1 + 14 / size, 8);
    const align = j < 2 && x < width / 2 ? "right" : "left"; // away from the ticks
    write(
      pen,
      names[j],
      x,
      y + (j < 2 ? 4 : 0),
      theme.ink,
      align,
      align === "left" ? width - x : x,
    );
  }

  /** @param {number[]} point */
  const inside = (point) => point.every((each) => each >= -0.001 && each <= 1);
  const { surface = [] } = background;
  pen.fillStyle = theme.front;
  for (let i = 0; i < surface.length; i += 3) {
    const [x, y] = project(inCube(surface, i));
    pen.fillRect(x - 1.5, y - 1.5, 3, 3);
  }
  const shown = members.filter(({ f }) => inside(inCube(f)));
  for (const { f, feasible, look } of shown) {
    const [x, y] = project(inCube(f));
    mark(sheet, look.marker, look.color, x, y, feasible);
  }
  return members.length - shown.length;
}

/** @type {View} */
function linesView(
  { pen, theme, width, height },
  { background, names, oneScale },
  members,
  { low, high },
) {
  const [left, top] = [40, oneScale ? 8 : 22];
  const [right, bottom] = [width - (oneScale ? 14 : 40), height - (oneScale ? 24 : 38)];
  const gap = (right - left) / (names.length - 1);
  /** @type {(value: number, j: number) => number[]} */
  const at = (value, j) => [
    left + j * gap,
    bottom - ((value - low[j]) / (high[j] - low[j])) * (bottom - top),
  ];

  const range = Array.from(background.range ?? [], (value, i) => at(value, i % names.length));
  const ceiling = range.slice(names.length);
  pen.beginPath();
  for (const [x, y] of [...range.slice(0, names.length).reverse(), ...ceiling]) pen.lineTo(x, y);
  pen.fillStyle = theme.grid;
  pen.fill();
  if (background.gap) {
    const [under, over] = background.gap.map((value) => at(value, 0)[1]);
    pen.clearRect(left, over, right - left - gap, under - over);
  }
  const every = Math.ceil((oneScale ? 24 : 56) / gap);
  names.forEach((name, j) => {
    const [x] = at(0, j);
    polyline(
      pen,
      [
        [x, top],
        [x, bottom],
      ],
      j && oneScale ? theme.grid : theme.soft,
    );
    if (j % every) return;
    const outer = j === 0 ? -1 : j === names.length - 1 ? 1 : 0;
    if (outer && !oneScale) {
      write(
        pen,
        name,
        x + 38 * outer,
        height - 10,
        theme.ink,
        outer < 0 ? "left" : "right",
        34 + (every * gap) / 2,
      );
    } else write(pen, name, x, height - 10, theme.ink, "center", every * gap - 4);
    if (oneScale) return;
    const digits =
      2 + Math.ceil(Math.log10((Math.abs(low[j]) + Math.abs(high[j])) / (high[j] - low[j])));
    write(pen, brief(high[j], clamp(digits, 3, 15)), x, top - 11, theme.soft);
    write(pen, brief(low[j], clamp(digits, 3, 15)), x, bottom + 11, theme.soft);
  });
  for (const value of oneScale ? ticks(low[0], high[0]) : []) {
    write(pen, brief(value), left - 6, at(value, 0)[1], theme.soft, "right");
  }

  pen.save();
  pen.beginPath();
  pen.rect(0, top, width, bottom - top + 1);
  pen.clip();
  let away = 0;
  for (const { f, feasible, look } of members) {
    const points = Array.from(f, at);
    if (points.some(([, y]) => y < top || y > bottom + 1)) away++;
    pen.globalAlpha = feasible ? 0.7 : 0.28;
    // A line one dot wide is many times quicker to draw than any wider one.
    polyline(pen, points, look.color, 1 / devicePixelRatio, look.marker === "X" ? [7, 5] : []);
  }
  pen.globalAlpha = 1;
  polyline(pen, ceiling, theme.ink, 1.2, [2, 3]);
  pen.restore();
  return away;
}

/** @type {Record<string, View>} */
export const VIEWS = { map: mapView, "3d": spaceView, lines: linesView };
