// All that lies over a lab's picture. Its parts read one shared state, and never ask the kernel.

import { makeBoxes } from "./boxes.js";
import { makeClock } from "./clock.js";
import { valuesAt } from "./curves.js";
import { set } from "./dom.js";
import { makeHandles } from "./handles.js";
import { makeHover } from "./hover.js";
import { measured } from "./numbers.js";
import { makePeople } from "./people.js";
import { makePicks } from "./picks.js";
import { makeUnrolling } from "./unroll.js";
import { makeVeil } from "./veil.js";

export function runStage(view) {
  const { form, signal } = view;
  const [root, plot, over] = [".ew-stage", ".ew-plot", ".ew-over"].map((s) =>
    form.querySelector(s),
  );
  let alt = "";
  const stage = {
    ...{ view, root, plot, over, layout: null, frames: [], data: [], curves: [], live: [] },
    day: Number.MAX_VALUE, // without a clock, everything is shown as it ends
    readers: new Map(), // by panel, for those that answer the pointer themselves
    marks: (type) => stage.live.filter((mark) => mark.type === type),
    curvesIn: (panel) => [...stage.data[panel], ...stage.curves[panel]],
    // How far along its horizontal axis a panel may be seen.
    limit: (panel) => Math.min(stage.frames[panel].plays ? stage.day : Infinity, veil.limit(panel)),
    // In shares of the picture, so that it holds on paper and while a window is resized.
    put(element, ...box) {
      box.forEach((pixels, i) => {
        const side = ["left", "top", "width", "height"][i];
        element.style[side] = `${(100 * pixels) / stage.layout.size[i % 2]}%`;
      });
    },
    point({ clientX, clientY }) {
      const { left, top, width } = over.getBoundingClientRect();
      const zoom = stage.layout.size[0] / width;
      return [(clientX - left) * zoom, (clientY - top) * zoom];
    },
    // What the pictures of people and boxes count on the present day, as pairs of a name and a
    // number in words.
    counts: () => [...people.counts(), ...boxes.counts()],
    // The same for the curves.
    readings() {
      return stage.frames.flatMap((frame, panel) => {
        if (!frame.plays) return [];
        const all = valuesAt(frame, stage.curvesIn(panel), Math.floor(stage.day));
        const rows = all.filter((row) => !row.faint);
        if (rows.length === 1) rows[0].label ||= frame.y.label;
        return rows.filter((row) => row.label).map(({ label, text }) => [label, text]);
      });
    },
    show() {
      if (!stage.layout) return;
      for (const part of parts) part.show?.();
      const covered = `The result is covered until you guess or skip. ${veil.question()}`;
      set(plot, { "aria-label": veil.covers() ? covered : alt });
    },
  };
  const clock = makeClock(stage);
  const veil = makeVeil(stage, clock);
  const [people, boxes] = [makePeople(stage, clock), makeBoxes(stage)];
  const parts = [people, boxes, clock, veil, makeUnrolling(stage), makeHandles(stage)];
  parts.push(makePicks(stage), makeHover(stage));

  const theme = new MutationObserver(() => stage.show());
  theme.observe(document.body, { attributeFilter: ["data-jp-theme-light"] });
  signal.addEventListener("abort", () => theme.disconnect());

  function take(patch, message) {
    Object.assign(stage, patch.stage);
    alt = patch.alt ?? alt;
    if (!stage.layout) return plot.setAttribute("aria-label", alt);
    if (patch.stage?.layout) stage.frames = stage.layout.frames.map(measured);
    const changed = patch.stage && !patch.ignored;
    const action = changed && (message?.action ?? "set"); // unasked, it was set from code
    for (const part of parts) part.take?.(patch.stage ?? {}, action);
    stage.show();
  }
  return { take };
}
