// What player.py sends, and what is read from it at one moment.

/** @import { Look } from "./paint.js" */
/** @import { Member } from "./views.js" */

/**
 * One population through time. Moment t is the rows from starts[t] up to starts[t + 1].
 * @typedef {object} Rows
 * @property {boolean} second whether it only helps the main population
 * @property {Float32Array | Float64Array} F
 * @property {Uint8Array} flags 4 if feasible, plus the origin (1 for Offspring1, and so on)
 * @property {Float64Array} starts
 * @property {Float64Array} trend NaN while it is empty
 */
/** @typedef {Look & Rows} Layer */

/**
 * @typedef {object} Panel
 * @property {string} title
 * @property {Layer[]} layers
 * @property {Float64Array} generations
 * @property {Float64Array} epsilon NaN where the algorithm has none
 * @property {Float64Array} ends the axes' low and high ends, shape (moments, 2, M)
 */

/**
 * @typedef {object} Background
 * @property {Float32Array[]} [possible] the outline of all that a solution can be
 * @property {Float32Array[]} [infeasible]
 * @property {boolean} [guessed] whether those two come from the runs' solutions alone
 * @property {Float32Array[]} [curves] the Pareto front on the map
 * @property {Float32Array} [surface] the Pareto front at M = 3
 * @property {Float64Array} [range] its least and greatest values, shape (2, M)
 * @property {number[]} [gap] values that it skips
 */

/**
 * @typedef {object} PlayerData
 * @property {string[]} names
 * @property {string[]} mapNames
 * @property {boolean} oneScale
 * @property {string[]} views
 * @property {string} view
 * @property {string} zoom
 * @property {Float64Array} clock when each moment begins, from 0 to 1
 * @property {Float64Array} evaluations
 * @property {number} opening
 * @property {Panel[]} panels
 * @property {Look[] | null} origins
 * @property {string} trend
 * @property {Background} background
 * @property {boolean} [autoplay]
 */

/** The moment that is showing at this time. @type {(data: PlayerData, time: number) => number} */
export const momentAt = ({ clock }, time) =>
  Math.max(
    clock.findLastIndex((begins) => begins <= time + 1e-9),
    0,
  );

/**
 * A panel's members in the order of drawing: the rarest mark comes last, so that none hides it.
 * @param {PlayerData} data
 * @param {Panel} panel
 * @param {number} t
 * @returns {Member[]}
 */
export function membersAt({ names, origins }, panel, t) {
  /** @type {Map<Look, Member[]>} */
  const groups = new Map();
  for (const layer of [...panel.layers].reverse()) {
    for (let i = layer.starts[t]; i < layer.starts[t + 1]; i++) {
      const look = origins ? origins[layer.flags[i] % 4] : layer;
      const f = layer.F.subarray(i * names.length, (i + 1) * names.length);
      if (!groups.has(look)) groups.set(look, []);
      groups.get(look)?.push({ f, feasible: layer.flags[i] >= 4, look });
    }
  }
  return [...groups.values()].sort((a, b) => b.length - a.length).flat();
}

/**
 * The low ends of the axes and then the high ends, with room for all of `panels`.
 * @param {PlayerData} data
 * @param {Panel[]} panels
 * @param {number} t
 */
export function endsAt({ names: { length: M } }, panels, t) {
  return Array.from({ length: 2 * M }, (_, j) =>
    (j < M ? Math.min : Math.max)(...panels.map(({ ends }) => ends[2 * M * t + j])),
  );
}

/**
 * A panel's numbers, in words.
 * @param {PlayerData} data
 * @param {Panel} panel
 * @param {number} t
 */
export function describe({ origins }, { layers, generations, epsilon }, t) {
  const [layer] = layers;
  const who = layers.length > 1 ? `${layer.label}: ` : "";
  const flags = layer.flags.subarray(layer.starts[t], layer.starts[t + 1]);
  /** @param {(flag: number) => boolean} test */
  const count = (test) => flags.filter(test).length;
  const words = [`generation ${generations[t]}`];
  words.push(`${who}${count((flag) => flag >= 4)} of ${flags.length} feasible`);
  if (origins) {
    if (!layer.second && epsilon[t] >= 0) words.push(`ε = ${Number(epsilon[t].toPrecision(2))}`);
    for (const k of [1, 2]) words.push(`${count((flag) => flag % 4 === k)} from Offspring${k}`);
  }
  return words.map((text) => text.replace(/([^:]) /g, "$1\u00a0")).join(" · ");
}

/**
 * The caption to leave room for, so that the pictures don't jump when it wraps.
 * @param {PlayerData} data
 * @param {Panel} panel
 */
export const longestCaption = (data, panel) =>
  Array.from(data.clock, (_, t) => describe(data, panel, t)).reduce((a, b) =>
    b.length > a.length ? b : a,
  );
