// Finds the frame to show among those that were drawn ahead. website/grid.py chose them.

/**
 * @typedef {object} Axis One control.
 * @property {string} label
 * @property {"slider" | "choice" | "switch"} kind
 * @property {string[]} texts What each stop reads as.
 * @property {number} pause Milliseconds between steps, or 0 if it has no play button.
 *
 * @typedef {object} Frame
 * @property {number[]} at The stop of each control.
 * @property {string} file
 * @property {string} caption
 * @property {string} alt
 * @property {number[]} off The controls that are disabled here.
 */

/**
 * The frame at these stops, if it was drawn. A disabled control makes no difference to it.
 * @param {Frame[]} frames
 * @param {number[]} at
 */
export function frameAt(frames, at) {
  return frames.find((frame) =>
    at.every((stop, i) => stop === frame.at[i] || frame.off.includes(i)),
  );
}

/**
 * The frame that is nearest to these stops, among those that leave the control `moved` as it is.
 * @param {Axis[]} axes
 * @param {Frame[]} frames
 * @param {number[]} at
 * @param {number} moved
 */
export function nearestFrame(axes, frames, at, moved) {
  /** @param {Frame} frame */
  function distance(frame) {
    let sum = 0;
    axes.forEach((axis, i) => {
      const gap = Math.abs(frame.at[i] - at[i]);
      sum += axis.kind === "slider" ? gap / axis.texts.length : Math.min(gap, 1);
    });
    return sum;
  }
  const matching = frames.filter((frame) => frame.at[moved] === at[moved]);
  return matching.reduce((best, frame) => (distance(frame) < distance(best) ? frame : best));
}
