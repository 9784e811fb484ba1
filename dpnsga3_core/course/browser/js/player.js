// The run player: its panels, its controls, and its clock.

import { describe, endsAt, longestCaption, membersAt, momentAt } from "./player_data.js";
import { legendEntries } from "./legend.js";
import { button, clamp, html, menu, onDrag, onKeys, widget } from "./page.js";
import { freshSheet, readTheme, write } from "./paint.js";
import { INSET, drawTimeline } from "./timeline.js";
import { VIEWS } from "./views.js";

/** @import { PlayerData } from "./player_data.js" */

const SECONDS = 20; // to play a whole run
const EASE_MS = 130; // how long the axes take to catch up with the populations

/**
 * @param {HTMLElement} root
 * @param {PlayerData} data
 */
function buildPlayer(root, data) {
  const last = data.clock.length - 1;
  const M = data.names.length;
  const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)").matches;
  const state = {
    time: data.clock[data.opening],
    view: data.view,
    zoom: data.zoom,
    speed: 1,
    turn: Math.PI / 4,
    tilt: 0.44,
    playing: false,
    touched: false, // until then, Play starts from the beginning
  };
  /** @type {Set<string>} */
  const hidden = new Set();
  let theme = readTheme(root);
  /** @type {ReturnType<typeof drawTimeline> | undefined} */
  let showTime;
  let request = 0;
  let before = 0;

  const panels = data.panels.map((panel) => {
    const canvas = html("canvas", { role: "img" });
    const words = html("span");
    const line = html(
      "div",
      { class: "dp-words", "data-longest": longestCaption(data, panel) },
      words,
    );
    const caption = html("figcaption", {}, html("b", {}, panel.title), line);
    /** @type {(across: number, down: number) => void} */
    const swing = (across, down) => {
      if (state.view !== "3d") return;
      change({ turn: state.turn - across, tilt: clamp(state.tilt + down, 0, Math.PI / 2) });
    };
    onDrag(canvas, (now, then) =>
      swing((now.clientX - then.clientX) / 120, (now.clientY - then.clientY) / 120),
    );
    onKeys(canvas, {
      ArrowLeft: () => swing(-0.1, 0),
      ArrowRight: () => swing(0.1, 0),
      ArrowUp: () => swing(0, -0.1),
      ArrowDown: () => swing(0, 0.1),
    });
    const ends = endsAt(data, data.zoom === "each" ? [panel] : data.panels, data.opening);
    return { panel, canvas, words, ends, figure: html("figure", {}, caption, canvas) };
  });
  const key = html("div", { class: "dp-key" });
  const strip = html("canvas", { class: "dp-timeline", role: "img", "aria-label": data.trend });
  const slider = html("input", {
    type: "range",
    min: 0,
    max: 1,
    step: "any",
    "aria-label": "Time",
  });
  const readout = html("span", { class: "dp-readout" });
  const playButton = button("Play", toggle, { class: "dp-play" });

  slider.addEventListener("input", () => seek(slider.valueAsNumber));
  onDrag(strip, ({ clientX }) => {
    const { left, width } = strip.getBoundingClientRect();
    seek((clientX - left - INSET) / (width - 2 * INSET));
  });
  onKeys(slider, {
    ArrowLeft: () => step(-1),
    ArrowDown: () => step(-1),
    ArrowRight: () => step(1),
    ArrowUp: () => step(1),
    " ": toggle,
  });

  /** @type {Record<string, string>} */
  const viewNames = {
    map: M === 2 ? "Scatter" : "Side view",
    "3d": "3-D: drag to turn",
    lines: "Parallel coordinates",
  };
  /** @type {[string, string][]} */
  const zooms = [
    ["together", "Follow all runs"],
    ["each", "Follow each run"],
    ["end", "Final view"],
  ];
  const columns = panels.length === 4 ? 2 : Math.min(panels.length, 3);
  root.append(
    html(
      "div",
      { class: "dp-panels", style: `--dp-columns: ${columns}` },
      ...panels.map((each) => each.figure),
    ),
    key,
    strip,
    slider,
    html(
      "div",
      { class: "dp-controls" },
      playButton,
      button("‹", () => step(-1), { "aria-label": "Step back", title: "Step back" }),
      button("›", () => step(1), { "aria-label": "Step forward", title: "Step forward" }),
      readout,
      menu(
        "Speed",
        [
          ["0.25", "¼×"],
          ["1", "1×"],
          ["3", "3×"],
        ],
        "1",
        (value) => change({ speed: Number(value) }),
      ),
      menu("Zoom", zooms, state.zoom, (zoom) => change({ zoom })),
    ),
  );
  if (data.views.length > 1) {
    const choose = menu(
      "View",
      data.views.map((name) => [name, viewNames[name]]),
      state.view,
      (view) => {
        state.view = view;
        restyle();
      },
    );
    root.lastElementChild?.append(choose);
  }

  /** @param {Partial<typeof state>} values */
  function change(values) {
    Object.assign(state, values);
    if (!request) {
      before = performance.now();
      request = requestAnimationFrame(tick);
    }
  }

  /** @param {number} time */
  function seek(time) {
    change({ time: clamp(time, 0, 1), playing: false, touched: true });
  }

  /** @param {number} by */
  function step(by) {
    seek(data.clock[clamp(momentAt(data, state.time) + by, 0, last)]);
  }

  function toggle() {
    const rewind = !state.playing && (!state.touched || momentAt(data, state.time) === last);
    change({ playing: !state.playing, touched: true, time: rewind ? 0 : state.time });
  }

  /** @param {number} now */
  function tick(now) {
    if (!strip.clientWidth) {
      request = 0;
      return restyleWhenShown();
    }
    const elapsed = clamp(now - before, 1, 100);
    before = now;
    if (state.playing) {
      const seconds = Math.min(SECONDS, last / 2 || 1);
      state.time = Math.min(state.time + (state.speed * elapsed) / (1000 * seconds), 1);
      state.playing = state.time < 1;
    }
    const moving = draw(reducedMotion ? 1 : 1 - Math.exp(-elapsed / EASE_MS));
    request = state.playing || moving ? requestAnimationFrame(tick) : 0;
  }

  /** Draw, with the axes this share of the way to their goal. True if they have further to go. */
  function draw(share = 1) {
    const t = momentAt(data, state.time);
    let moving = false;
    const sheets = [...panels.map((each) => each.canvas), strip].map((each) =>
      freshSheet(each, theme),
    );
    panels.forEach((each, i) => {
      const followed = state.zoom === "each" ? [each.panel] : data.panels;
      const goal = endsAt(data, followed, state.zoom === "end" ? last : t);
      const far = goal.some(
        (end, j) => Math.abs(end - each.ends[j]) > 0.003 * (goal[M + (j % M)] - goal[j % M]),
      );
      each.ends = far ? goal.map((end, j) => end + (1 - share) * (each.ends[j] - end)) : goal;
      moving ||= far;

      const members = membersAt(data, each.panel, t).filter(({ look }) => !hidden.has(look.label));
      const looks = new Map(members.map(({ look }) => [look, look]));
      for (const look of looks.keys()) looks.set(look, { ...look, color: theme.tint(look.color) });
      for (const member of members) member.look = looks.get(member.look) ?? member.look;
      const camera = { ...state, low: each.ends.slice(0, M), high: each.ends.slice(M) };
      const away = VIEWS[state.view](sheets[i], data, members, camera);
      const { pen, width } = sheets[i];
      if (away)
        write(
          pen,
          `${away} out of view`,
          width / 2 + Math.min(width / 2 - 14, 150),
          state.view === "lines" ? 32 : 18,
          theme.soft,
          "right",
        );
      const words = describe(data, each.panel, t);
      each.words.textContent = words;
      each.canvas.ariaLabel = `${each.panel.title}: ${words}, ${away} out of view`;
    });
    showTime?.(sheets[panels.length], t);
    slider.valueAsNumber = state.time;
    readout.textContent =
      slider.ariaValueText = `${data.evaluations[t].toLocaleString("en")} evaluations`;
    const label = state.playing ? "Pause" : "Play";
    if (playButton.textContent !== label) playButton.textContent = label;
    Object.assign(root.dataset, { moment: t, playing: state.playing, settled: !moving });
    return moving;
  }

  function restyle() {
    theme = readTheme(root);
    root.dataset.view = state.view;
    const chart = freshSheet(html("canvas"), theme, strip.clientWidth, strip.clientHeight);
    showTime = drawTimeline(chart, data);
    for (const { canvas } of panels) {
      if (state.view === "3d") canvas.tabIndex = 0;
      else canvas.removeAttribute("tabindex");
    }
    key.replaceChildren(...legendEntries(data, state.view, theme, hidden, () => change({})));
    change({});
  }

  /** A notebook hides a widget while it builds it, and while it changes the theme. */
  function restyleWhenShown() {
    resized.unobserve(strip);
    resized.observe(strip);
  }

  const resized = new ResizeObserver(() => strip.clientWidth && restyle());
  resized.observe(strip);
  const rethemed = new MutationObserver(restyleWhenShown);
  for (const element of [document.documentElement, document.body]) {
    rethemed.observe(element, {
      attributeFilter: ["data-theme", "data-jp-theme-light", "data-vscode-theme-kind"],
    });
  }
  if (data.autoplay && !reducedMotion) toggle();

  return () => {
    cancelAnimationFrame(request);
    resized.disconnect();
    rethemed.disconnect();
  };
}

const player = widget("player", buildPlayer);
export const { mount } = player;
export default { render: player.render };
