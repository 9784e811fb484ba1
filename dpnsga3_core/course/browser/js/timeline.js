// The strip above the player's slider: the whole run at a glance, and where in it we are.

import { brief } from "./page.js";
import { mark, polyline, write } from "./paint.js";

/** @import { Sheet } from "./paint.js" */
/** @import { PlayerData } from "./player_data.js" */

export const INSET = 42; // from each side of the strip to its plot; style.css lines the slider up

/**
 * Draw the chart once, on a sheet that is not shown. The result copies it, and marks a moment.
 * @param {Sheet} sheet
 * @param {PlayerData} data
 * @returns {(over: Sheet, t: number) => void}
 */
export function drawTimeline(sheet, { panels, clock, evaluations, oneScale, trend }) {
  const { pen, theme, width, height } = sheet;
  const layers = panels.flatMap((panel) => panel.layers);
  const values = layers.flatMap((layer) => [...layer.trend]).filter(Number.isFinite);
  const scale = oneScale ? Math.log10 : Number;
  const [low, high] = oneScale ? [0.8 * Math.min(...values), 1.1 * Math.max(...values)] : [0, 100];
  const [top, bottom] = [24, height - 20];
  /** @param {number} i */
  const x = (i) => INSET + clock[i] * (width - 2 * INSET);
  /** @param {number} value */
  const y = (value) =>
    bottom - ((scale(value) - scale(low)) / (scale(high) - scale(low))) * (bottom - top);

  const heading = `${trend}, by evaluations`;
  const long = `${heading} (time slows where much happens)`;
  write(pen, width > 560 ? long : heading, INSET, 9, theme.soft, "left", width - INSET);
  const levels = oneScale
    ? high < 12 * low
      ? [0.3, 0.5, 1, 2, 5, 10, 20, 50]
      : [0.1, 1, 10, 100, 1000]
    : [0, 50, 100];
  for (const value of levels.filter((each) => each >= low && each <= high)) {
    polyline(
      pen,
      [
        [INSET, y(value)],
        [width - INSET, y(value)],
      ],
      theme.grid,
    );
    write(pen, brief(value), INSET - 7, y(value), theme.soft, "right");
  }
  let free = -Infinity;
  evaluations.forEach((spent, i) => {
    const isLast = i === clock.length - 1;
    if (!isLast && (x(i) < free || x(i) > width - INSET - 70)) return;
    write(pen, spent.toLocaleString("en"), x(i), height - 8, theme.soft);
    polyline(
      pen,
      [
        [x(i), bottom],
        [x(i), bottom + 4],
      ],
      theme.soft,
    );
    free = x(i) + 90;
  });
  for (const layer of layers) {
    const points = Array.from(layer.trend, (value, i) => [x(i), y(value)]);
    polyline(pen, points, theme.tint(layer.color), 1.6, layer.second ? [5, 3] : []);
  }

  return (over, t) => {
    over.pen.drawImage(pen.canvas, 0, 0, width, height);
    polyline(
      over.pen,
      [
        [x(t), top - 4],
        [x(t), bottom],
      ],
      theme.ink,
    );
    for (const { marker, color, trend: line } of layers) {
      mark(over, marker, theme.tint(color), x(t), y(line[t]), true);
    }
  };
}
