// Shows each curve only as far as the day or the veil allows, with its name at its tip.

import { valuesAt } from "./curves.js";
import { make, set, tone, write } from "./dom.js";
import { clamp } from "./numbers.js";

const LINE = 15; // pixels from one name to the next
const LETTER = 7.2;

export function makeUnrolling(stage) {
  const layer = make("div", { class: "ew-tips", "aria-hidden": true });
  const tips = new Map();
  stage.over.append(layer);

  function tip(key, className, colour) {
    const id = `${className} ${colour} ${key}`;
    if (!tips.has(id)) tips.set(id, make("span", { class: className, style: tone(colour) }));
    return tips.get(id);
  }

  function tipsIn(panel, limit) {
    const frame = stage.frames[panel];
    const rows = valuesAt(frame, stage.curves[panel], limit)
      .filter(({ spot, faint }) => spot && !faint && spot[1] >= frame.top - 1)
      .sort((a, b) => b.spot[1] - a.spot[1]);
    let floor = frame.bottom - LINE / 2;
    // From the bottom up, each name at its dot or just above the last, and never over the top.
    return rows.flatMap(({ label, colour, spot: [x, y] }, i) => {
      const dot = tip(`${panel} ${i}`, "ew-dot", colour);
      stage.put(dot, x, y);
      if (!label || x + 9 + LETTER * label.length > frame.right + 20) return [dot];
      const name = tip(`${panel} ${i}`, "ew-name", colour);
      const level = Math.max(Math.min(y, floor), frame.top + LINE * (rows.length - 1 - i));
      floor = level - LINE;
      write(name, label);
      stage.put(name, x + 9, level);
      return [dot, name];
    });
  }

  function show() {
    const shown = [];
    for (const shapes of stage.plot.querySelectorAll("svg[data-panel]")) {
      const panel = +shapes.dataset.panel;
      const frame = stage.frames[panel];
      if (!frame) continue;
      const limit = Math.max(stage.limit(panel), frame.x.low);
      const whole = limit >= frame.x.high;
      const edge = clamp(frame.x.pixel(limit), frame.left, frame.right);
      set(shapes, { width: whole ? "100%" : edge });
      // A label that would stand by a curve still to come must not give it away.
      const labels = stage.plot.querySelector(`g[data-panel="${panel}"]`);
      set(labels, { visibility: whole ? "visible" : "hidden" });
      if (!whole) shown.push(...tipsIn(panel, limit));
    }
    for (const old of [...layer.children]) if (!shown.includes(old)) old.remove();
    for (const each of shown) if (!each.parentNode) layer.append(each);
  }
  return { show };
}
