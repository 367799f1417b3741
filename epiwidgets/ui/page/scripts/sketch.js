// Where a guess is drawn: by mouse or finger, or by moving a few points with the arrow keys.

import { draw, make, set } from "./dom.js";
import { clamp, inWords, named } from "./numbers.js";

const PIECES = 48;
const APART = 6; // pieces from one point of the keyboard's to the next
const NEAR = 24; // pixels left of the chart at which a stroke may still start
const KEYS = "Left and right choose a point, up and down move it, and Enter shows the result.";

// `heights` are shares of the frame's height, at even steps from the sketch's start to the edge.
export function makeSketch(stage, finish) {
  const line = draw("polyline");
  const knot = draw("circle", { r: 6, class: "ew-knot" });
  const name = draw("text", {}, "Your guess");
  const picture = draw("svg", { "aria-hidden": true }, [line, name, knot]);
  const spoken = make("span", { class: "ew-unseen", "aria-live": "polite" });
  const hint = make("span", { class: "ew-hint" }, "Draw here, from left to right");
  // It lies over the given part of the chart, so that a stroke can start on the given line.
  const lead = make("div", { class: "ew-lead" });
  const element = make("div", { class: "ew-sketch" }, [lead, picture, hint, spoken]);
  let mark, frame, left, last, open;
  let heights = [];
  let kept = null; // a finished guess, as points in the axes' own units
  let chosen = APART;
  let pressed = false;

  const across = (i) => left + ((frame.right - left) * i) / PIECES;
  const down = (share) => frame.bottom - share * frame.height;
  const first = () => (mark.level === null ? 0 : 1);
  const pointAt = (i) => [frame.x.value(across(i)), frame.y.value(down(heights[i]))];
  const inBrief = ([x, y]) => `${named(frame.x, x)}: ${inWords(frame.y, y)}`;

  function clear() {
    heights =
      mark.level === null ? [] : [(frame.bottom - frame.y.pixel(mark.level)) / frame.height];
  }

  function join(from, to) {
    for (let i = Math.min(from, to) + 1; i < Math.max(from, to); i++) {
      heights[i] = heights[from] + ((heights[to] - heights[from]) * (i - from)) / (to - from);
    }
  }

  // Closes the gaps in a drawing, and carries it level to both ends.
  function complete() {
    const drawn = Object.keys(heights).map(Number);
    if (!drawn.length) heights[drawn.push(0) - 1] = 0;
    for (let n = 1; n < drawn.length; n++) join(drawn[n - 1], drawn[n]);
    heights.length = PIECES + 1;
    heights.fill(heights[drawn[0]], 0, drawn[0]).fill(heights[drawn.at(-1)], drawn.at(-1));
  }

  function paint() {
    const spots =
      kept?.map(([x, y]) => [frame.x.pixel(x), frame.y.pixel(y)]) ??
      heights.flatMap((share, i) => [[across(i), down(share)]]);
    set(line, { points: spots.join(" ") });
    set(knot, { cx: across(chosen), cy: down(heights[chosen] ?? heights[0] ?? 0) });
    hint.hidden = !open || spots.length > first();
    name.style.display = kept ? "" : "none";
    if (!kept) return;
    const [x, y] = spots.reduce((top, spot) => (spot[1] < top[1] ? spot : top));
    set(name, { x: clamp(x, left + 38, frame.right - 38), y: Math.max(y - 8, frame.top + 12) });
  }

  function trace(event) {
    const [x, y] = stage.point(event);
    if (x < left && last === undefined) return; // still on the given part
    const i = clamp(Math.round((PIECES * (x - left)) / (frame.right - left)), first(), PIECES);
    heights[i] = clamp((frame.bottom - y) / frame.height, 0, 1);
    if (last !== undefined) join(last, i);
    last = i;
    paint();
  }

  element.onpointerdown = (event) => {
    if (!open || event.button) return;
    element.setPointerCapture(event.pointerId);
    pressed = true;
    trace(event);
  };
  element.onpointermove = (event) => pressed && trace(event);
  element.onpointerup = element.onpointercancel = () => {
    last = undefined;
    pressed = false;
  };
  element.onkeydown = (event) => {
    const sideways = { ArrowLeft: -APART, ArrowRight: APART }[event.key];
    const lift = { ArrowUp: 0.05, ArrowDown: -0.05, PageUp: 0.2, PageDown: -0.2 }[event.key];
    if (!open || !(sideways || lift || event.key === "Enter")) return;
    event.preventDefault();
    if (event.key === "Enter") return finish();
    complete();
    chosen = clamp(chosen + (sideways ?? 0), first() * APART, PIECES);
    if (lift) {
      heights[chosen] = clamp(heights[chosen] + lift, 0, 1);
      join(Math.max(chosen - APART, 0), chosen);
      join(chosen, Math.min(chosen + APART, PIECES));
    }
    spoken.textContent = inBrief(pointAt(chosen));
    paint();
  };

  // Shows the stored `points`, or else takes a drawing if `drawing` is set.
  function take(news, points, drawing) {
    const fresh = news.key !== mark?.key || (drawing && !open);
    [mark, kept, open, frame] = [news, points, drawing, stage.frames[news.panel]];
    left = clamp(frame.x.pixel(mark.start), frame.left, frame.right - 1);
    if (fresh || !open) clear();
    stage.put(element, left, frame.top, frame.right - left, frame.height);
    lead.style.width = `${left - frame.left + NEAR}px`;
    lead.hidden = !open;
    set(picture, { viewBox: `${left} ${frame.top} ${frame.right - left} ${frame.height}` });
    const label = open ? `${mark.question} ${KEYS}` : "Your guess";
    set(element, { role: open ? "application" : "img", "aria-label": label });
    if (open) element.tabIndex = 0;
    else element.removeAttribute("tabindex");
    element.hidden = !open && !kept;
    paint();
  }

  // Returns the guess to store, or null while the drawing stops well short of the edge.
  function result() {
    if (heights.length < 0.85 * PIECES) return null;
    complete();
    const points = heights.map((_, i) => pointAt(i).map((value) => +value.toPrecision(7)));
    return {
      points,
      given: points
        .filter((_, i) => i % APART === 0)
        .map(inBrief)
        .join("; "),
    };
  }
  return { element, take, result };
}
