// Drawing on a canvas: its size, the theme's colours, and one marker for each population.

/** @typedef {CanvasRenderingContext2D} Pen */
/** @typedef {{label: string, color: string, marker: string}} Look */
/** @typedef {ReturnType<typeof readTheme>} Theme */
/** @typedef {{pen: Pen, width: number, height: number, theme: Theme}} Sheet */

/** The colours of style.css, which a canvas can't look up for itself. @param {HTMLElement} root */
export function readTheme(root) {
  const style = getComputedStyle(root);
  /** @param {string} name */
  const get = (name) => style.getPropertyValue(`--dp-${name}`).trim();
  const lift = Number(get("lift"));
  return {
    ink: get("ink"),
    soft: get("soft"),
    grid: get("grid"),
    paper: get("paper"),
    front: get("front"),
    feasible: get("feasible"),
    infeasible: get("infeasible"),
    font: `12px ${style.fontFamily}`,
    /** A colour of the course, lightened on a dark ground. @param {string} hex */
    tint(hex) {
      const parts = [1, 3, 5].map((i) => parseInt(hex.slice(i, i + 2), 16));
      return `rgb(${parts.map((each) => Math.round(each + lift * (255 - each))).join(" ")})`;
    },
  };
}

/**
 * Wipe a canvas, and give it as many dots as the screen has there.
 * @param {HTMLCanvasElement} canvas
 * @param {Theme} theme
 * @returns {Sheet}
 */
export function freshSheet(
  canvas,
  theme,
  width = canvas.clientWidth,
  height = canvas.clientHeight,
) {
  const [across, down] = [width, height].map((each) => Math.round(each * devicePixelRatio));
  if (canvas.width !== across || canvas.height !== down) {
    [canvas.width, canvas.height] = [across, down];
  }
  const pen = /** @type {Pen} */ (canvas.getContext("2d"));
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  pen.font = theme.font;
  pen.textBaseline = "middle";
  pen.lineJoin = "round";
  return { pen, width, height, theme };
}

/**
 * @param {Pen} pen
 * @param {number[][]} points
 * @param {string} colour
 * @param {number[]} dashes
 */
export function polyline(pen, points, colour, width = 1, dashes = []) {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.setLineDash(dashes);
  pen.stroke();
  pen.setLineDash([]);
}

/**
 * Write at (x, y), cut short with an ellipsis if it needs more than `room`.
 * @param {Pen} pen
 * @param {string} text
 * @param {number} x
 * @param {number} y
 * @param {string} colour
 * @param {CanvasTextAlign} align
 */
export function write(pen, text, x, y, colour, align = "center", room = Infinity) {
  let shown = text;
  for (let n = Math.min(text.length, 80); n > 1 && pen.measureText(shown).width > room; n--) {
    shown = `${text.slice(0, n - 1)}…`;
  }
  pen.fillStyle = colour;
  pen.textAlign = align;
  pen.fillText(shown, x, y);
}

/** Corners of matplotlib's markers, as x, y, x, y … @type {Record<string, number[]>} */
const CORNERS = {
  s: [-0.85, -0.85, 0.85, -0.85, 0.85, 0.85, -0.85, 0.85],
  D: [0, -1.25, 1.25, 0, 0, 1.25, -1.25, 0],
  "^": [0, -1.25, 1.15, 0.85, -1.15, 0.85],
  v: [0, 1.25, 1.15, -0.85, -1.15, -0.85],
  p: [0, -1.2, 1.14, -0.37, 0.7, 0.97, -0.7, 0.97, -1.14, -0.37],
  P: [-1.2, 0, -0.35, -0.35, 0, -1.2, 0.35, -0.35, 1.2, 0, 0.35, 0.35, 0, 1.2, -0.35, 0.35],
};

/**
 * One solution. An infeasible one is hollow, or thin if its mark is a cross.
 * @param {Sheet} sheet
 * @param {string} marker
 * @param {string} colour
 * @param {number} x
 * @param {number} y
 * @param {boolean} feasible
 */
export function mark({ pen, theme, width }, marker, colour, x, y, feasible) {
  const r = width > 20 && width < 260 ? 2.6 : 3.6;
  const corners = CORNERS[marker];
  pen.beginPath();
  if (marker === "X") {
    pen.moveTo(x - r, y - r);
    pen.lineTo(x + r, y + r);
    pen.moveTo(x - r, y + r);
    pen.lineTo(x + r, y - r);
    pen.strokeStyle = colour;
    pen.lineWidth = feasible ? 2 : 1.1;
  } else {
    if (!corners) pen.arc(x, y, r, 0, 2 * Math.PI);
    for (let i = 0; i < corners?.length; i += 2) {
      pen.lineTo(x + r * corners[i], y + r * corners[i + 1]);
    }
    pen.closePath();
    pen.fillStyle = feasible ? colour : theme.paper;
    pen.fill();
    pen.strokeStyle = feasible ? theme.paper : colour;
    pen.lineWidth = feasible ? 0.6 : 1.3;
  }
  pen.stroke();
}
