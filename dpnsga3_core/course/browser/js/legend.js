// The player's legend. Pressing a population's entry hides it or shows it again.

import { button, html } from "./page.js";
import { freshSheet, mark, polyline } from "./paint.js";

/** @import { Look, Sheet, Theme } from "./paint.js" */
/** @import { PlayerData } from "./player_data.js" */

/**
 * @param {PlayerData} data
 * @param {string} view
 * @param {Theme} theme
 * @param {Set<string>} hidden the labels that are not drawn
 * @param {() => void} changed
 */
export function legendEntries({ panels, origins, background }, view, theme, hidden, changed) {
  /** @param {(sheet: Sheet) => void} draw */
  const swatch = (draw) => {
    const canvas = html("canvas", { "aria-hidden": "true" });
    draw(freshSheet(canvas, theme, 20, 14));
    return canvas;
  };
  /** @type {(colour: string, width: number, dashes?: number[]) => HTMLElement} */
  const stroke = (colour, width, dashes) =>
    swatch(({ pen }) =>
      polyline(
        pen,
        [
          [1, 7],
          [19, 7],
        ],
        colour,
        width,
        dashes,
      ),
    );

  /** @type {Look[]} */
  const looks = origins ?? panels.flatMap((panel) => panel.layers);
  const distinct = new Map(looks.map((look) => [look.label + look.marker, look]));
  /** @type {HTMLElement[]} */
  const entries = [...distinct.values()].map(({ label, marker, color }) => {
    const toggle = () => {
      if (!hidden.delete(label)) hidden.add(label);
      entry.ariaPressed = String(!hidden.has(label));
      changed();
    };
    const entry = button(label, toggle, {
      "aria-pressed": String(!hidden.has(label)),
      title: "Show or hide",
    });
    entry.prepend(
      view === "lines"
        ? stroke(theme.tint(color), 2, marker === "X" ? [7, 4] : [])
        : swatch((sheet) => mark(sheet, marker, theme.tint(color), 10, 7, true)),
    );
    return entry;
  });
  /** @type {(picture: HTMLElement, label: string) => void} */
  const add = (picture, label) => void entries.push(html("span", {}, picture, label));

  if (view === "lines") {
    add(stroke(theme.front, 1), "faint: infeasible");
    if (background.range) add(stroke(theme.grid, 12), "range of the Pareto front");
    return entries;
  }
  add(
    swatch((sheet) => mark(sheet, "o", theme.soft, 10, 7, false)),
    "hollow or thin: infeasible",
  );
  const ground = background.guessed ? "infeasible region (estimated)" : "infeasible region";
  if (view === "map" && background.infeasible) add(stroke(theme.infeasible, 12), ground);
  if (view === "map" && background.curves) add(stroke(theme.ink, 2), "Pareto front");
  if (view === "3d" && background.surface) add(stroke(theme.front, 12), "Pareto front");
  return entries;
}
