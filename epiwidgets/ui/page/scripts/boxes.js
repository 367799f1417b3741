// Boxes that fill and drain, and arrows that swell with the flow, on any day.

import { draw, set, tone, write } from "./dom.js";
import { between, unpack, whole } from "./numbers.js";

const FULL_FLOW = 0.08; // the share of all people a day at which an arrow is as thick as it gets
const DRIFT = 900; // pixels that an arrow's beads move while everybody passes along it

function makeBox({ name, colour, box: [x, y, width, height], level }, days, everybody) {
  const levels = unpack(level);
  const filling = draw("rect", { x, width, rx: 3, class: "ew-filling" });
  const count = draw("text", { x: x + width / 2, y: y - 8, class: "ew-count" });
  const element = draw("g", { style: tone(colour) }, [
    draw("rect", { x, y, width, height, rx: 4, class: "ew-box" }),
    filling,
    count,
    draw("text", { x: x + width / 2, y: y + height + 17 }, name),
  ]);
  function show(day) {
    const people = between(days, levels, day);
    const full = Math.max((height * people) / everybody, 0);
    set(filling, { y: y + height - full, height: full });
    write(count, whole(people));
    return [name, whole(people)];
  }
  return { element, show };
}

function makeArrow({ points, middle: [x, y], label, flow }, colour, days, everybody) {
  const paces = unpack(flow);
  let sum = 0;
  const passed = paces.map((pace, i) => (sum += i ? pace * (days[i] - days[i - 1]) : 0));
  const [[x0, y0], [x1, y1]] = points.slice(-2);
  const turn = Math.atan2(y1 - y0, x1 - x0);
  const neck = [x1 - 8 * Math.cos(turn), y1 - 8 * Math.sin(turn)];
  const course = { points: [...points.slice(0, -1), neck].join(" ") };
  const shaft = draw("polyline", { ...course, class: "ew-shaft" });
  const beads = draw("polyline", { ...course, class: "ew-beads" });
  const head = draw("polygon", { transform: `translate(${x1} ${y1}) rotate(${turn * 57.296})` });
  const straight = points.length === 2;
  const pace = draw("text", { x, y: straight ? y + 29 : y - 9, class: "ew-pace" });
  const texts = straight
    ? [
        draw("text", { x, y: y - 19, class: "ew-rule" }, label),
        draw("text", { x, y: y + 43, class: "ew-unit" }, "a day"),
      ]
    : [];
  const element = draw("g", { style: tone(colour) }, [shaft, beads, head, pace, ...texts]);
  function show(day) {
    const people = between(days, paces, day);
    const thick = 1.5 + 18 * Math.min(Math.max(people, 0) / everybody / FULL_FLOW, 1) ** 0.6;
    set(shaft, { "stroke-width": thick });
    set(head, { points: `0,0 -9,${-thick / 2 - 4} -9,${thick / 2 + 4}` });
    const drift = (-DRIFT * between(days, passed, day)) / everybody;
    set(beads, { "stroke-width": thick * 0.3, "stroke-dashoffset": drift });
    write(pace, straight ? whole(people) : `${label} ${whole(people)} a day`);
  }
  return { element, show };
}

export function makeBoxes(stage) {
  let rows = [];
  let counts = [];

  function makeRow(mark) {
    const { left, top, width, height } = stage.frames[mark.panel];
    const days = unpack(mark.days);
    const colourOf = (name) => mark.boxes.find((box) => box.name === name).colour;
    const boxes = mark.boxes.map((box) => makeBox(box, days, mark.everybody));
    const arrows = mark.arrows.map((arrow) =>
      makeArrow(arrow, colourOf(arrow.ends[1]), days, mark.everybody),
    );
    const element = draw(
      "svg",
      { class: "ew-boxes", role: "img", viewBox: `0 0 ${width} ${height}` },
      [...boxes, ...arrows].map((part) => part.element),
    );
    stage.put(element, left, top, width, height);
    stage.over.prepend(element);
    return { element, boxes, arrows };
  }

  function take({ live, layout }) {
    if (!live && !layout) return;
    for (const { element } of rows) element.remove();
    rows = stage.marks("boxes").map(makeRow);
  }

  function show() {
    counts = rows.flatMap(({ element, boxes, arrows }) => {
      for (const arrow of arrows) arrow.show(stage.day);
      const own = boxes.map((box) => box.show(stage.day));
      element.setAttribute("aria-label", own.map((pair) => pair.join(": ")).join(". "));
      return own;
    });
  }
  return { take, show, counts: () => counts };
}
