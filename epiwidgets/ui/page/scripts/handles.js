// Grips in a chart. Each moves its slider, so the kernel gets just what the slider would send.

import { make } from "./dom.js";
import { between, clamp, nearest, unpack } from "./numbers.js";
import { matchParts } from "./overlays.js";

const TOGETHER = 8; // pixels within which a finger cannot choose between two handles
const DECIDED = 4; // pixels of a drag that show its direction

function makeHandle(stage) {
  const { form } = stage.view;
  // Hidden from screen readers and from Tab: the slider does the same for them.
  const element = make("div", { class: "ew-handle", "aria-hidden": true });
  let mark, frame, positions, pixels, resting;
  let grabbed = null; // how far from the grip's middle the pointer took hold

  const slider = () => form.querySelector(`[type=range][name="${CSS.escape(mark.name)}"]`);
  const along = (event) => stage.point(event)[mark.along === "x" ? 0 : 1];

  function take(news) {
    mark = news;
    frame = stage.frames[mark.panel];
    positions = unpack(mark.positions);
    pixels = Array.from(unpack(mark.places), frame[mark.along].pixel);
    resting = pixels.pop();
    element.dataset.along = mark.along;
    element.title = slider().getAttribute("aria-label");
  }

  function spot() {
    // The picture's own place is exact, also for a typed value, but it trails a drag.
    const drawn = grabbed === null && form.dataset.state !== "stale";
    const pixel = drawn ? resting : between(positions, pixels, slider().valueAsNumber);
    const other = frame[mark.along === "x" ? "y" : "x"];
    const middle = (other.pixel(other.low) + other.pixel(other.high)) / 2;
    const level = mark.level === null ? middle : other.pixel(mark.level);
    const [x, y] = mark.along === "x" ? [pixel, level] : [level, pixel];
    return [clamp(x, frame.left, frame.right), clamp(y, frame.top, frame.bottom)];
  }

  const show = () => stage.put(element, ...spot());

  function positionAt(pixel) {
    const share = (i) => clamp((pixel - pixels[i]) / (pixels[i + 1] - pixels[i]) || 0, 0, 1);
    const mixed = (values, i) => values[i] + share(i) * (values[i + 1] - values[i]);
    const piece = nearest(pixels.length - 1, (i) => Math.abs(mixed(pixels, i) - pixel));
    return piece < 0 ? positions[0] : mixed(positions, piece);
  }

  // How far a pointer has come along the handle's axis, if the handle could follow it that way.
  function freeWay(from, to) {
    const way = along(to) - along(from);
    const here = spot()[mark.along === "x" ? 0 : 1];
    return pixels.some((pixel) => (pixel - here) * Math.sign(way) > 0.5) ? way : 0;
  }

  function grab(event) {
    grabbed = along(event) - spot()[mark.along === "x" ? 0 : 1];
    slider().closest(".ew-group")?.setAttribute("open", "");
    slider().focus({ preventScroll: true }); // so that the arrow keys go on from here
  }

  function drag(event) {
    const input = slider();
    const before = input.value;
    input.value = positionAt(along(event) - grabbed);
    if (input.value !== before) input.dispatchEvent(new Event("input", { bubbles: true }));
    show();
  }

  function release() {
    grabbed = null;
    if (stage.view.idle()) show();
  }
  return { element, take, show, spot, freeWay, grab, drag, release };
}

export function makeHandles(stage) {
  const handles = [];
  let press = null; // the event, the handles that it may mean, and the one that is held

  function take({ live, layout }) {
    if (!live && !layout) return;
    const attach = (element) => stage.over.append(element);
    matchParts(handles, stage.marks("handle"), () => makeHandle(stage), attach);
  }
  function show() {
    for (const handle of handles) handle.show();
  }

  function hold(handle) {
    press.held = handle;
    handle.grab(press.event);
  }

  // The press is for the nearest handle, and not for whichever lies on top.
  stage.over.addEventListener("pointerdown", (event) => {
    if (event.button || !event.target.matches(".ew-handle")) return;
    event.preventDefault();
    event.target.setPointerCapture(event.pointerId);
    const [x, y] = stage.point(event);
    const distances = handles.map(({ spot }) => Math.hypot(spot()[0] - x, spot()[1] - y));
    const near = handles.filter((_, i) => distances[i] < Math.min(...distances) + TOGETHER);
    press = { event, near };
    if (near.length === 1) hold(near[0]);
  });

  // Of handles that lie on each other, the drag takes one that can go its way: the first one
  // towards the left or the bottom, and the last one towards the right or the top.
  function choose(event) {
    const ways = press.near.map((handle) => Math.abs(handle.freeWay(press.event, event)));
    const longest = Math.max(...ways);
    if (longest < DECIDED) return;
    const able = press.near.filter((_, i) => ways[i] === longest);
    const way = able[0].freeWay(press.event, event);
    const rising = able[0].element.dataset.along === "x" ? way > 0 : way < 0;
    hold(able.at(rising ? -1 : 0));
  }

  stage.over.addEventListener("pointermove", (event) => {
    if (press && !press.held) choose(event);
    press?.held?.drag(event);
  });
  for (const type of ["pointerup", "pointercancel"]) {
    stage.over.addEventListener(type, () => {
      press?.held?.release();
      press = null;
    });
  }
  return { take, show };
}
