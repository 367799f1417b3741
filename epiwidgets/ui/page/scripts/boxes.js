// Boxes that fill and drain, and arrows that swell with the flow, on any day.

import { draw, set, tone, write } from "./dom.js";
import { between, unpack, whole } from "./numbers.js";

const FULL_FLOW = 0.08; // the share of all people a day at which an arrow is as thick as it gets
const DRIFT = 900; // pixels that an arrow's beads move while everybody passes along it

function makeBox({ name, colour, box: [x, y, width, height] }) {
  const filling = draw("rect", { x, width, rx: 3, class: "ew-filling" });
  const count = draw("text", { x: x + width / 2, y: y - 8, class: "ew-count" });
  const element = draw("g", { style: tone(colour) }, [
    draw("rect", { x, y, width, height, rx: 4, class: "ew-box" }),
    filling,
    count,
    draw("text", { x: x + width / 2, y: y + height + 17 }, name),
  ]);
  function show(people, everybody) {
    const full = Math.max((height * people) / everybody, 0);
    set(filling, { y: y + height - full, height: full });
    write(count, whole(people));
    return [name, whole(people)];
  }
  return { element, show };
}

function makeArrow({ points, middle: [x, y], label }, colour) {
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
  function show(people, passed, everybody) {
    const thick = 1.5 + 18 * Math.min(Math.max(people, 0) / everybody / FULL_FLOW, 1) ** 0.6;
    set(shaft, { "stroke-width": thick });
    set(head, { points: `0,0 -9,${-thick / 2 - 4} -9,${thick / 2 + 4}` });
    set(beads, { "stroke-width": thick * 0.3, "stroke-dashoffset": (-DRIFT * passed) / everybody });
    write(pace, straight ? whole(people) : `${label} ${whole(people)} a day`);
  }
  return { element, show };
}

function makeRow(plan, { width, height }) {
  const colourOf = (key) => plan.boxes.find((box) => box.key === key).colour;
  const boxes = plan.boxes.map(makeBox);
  const arrows = plan.arrows.map((arrow) => makeArrow(arrow, colourOf(arrow.ends.at(-1))));
  const element = draw(
    "svg",
    { class: "ew-boxes", role: "img", viewBox: `0 0 ${width} ${height}` },
    [...boxes, ...arrows].map((part) => part.element),
  );
  let days, everybody, levels, paces, passed;

  function take(mark) {
    [days, everybody] = [unpack(mark.days), mark.everybody];
    [levels, paces] = [mark.levels.map(unpack), mark.flows.map(unpack)];
    passed = paces.map((each) => {
      let sum = 0;
      return each.map((pace, i) => (sum += i ? pace * (days[i] - days[i - 1]) : 0));
    });
  }

  function show(day) {
    const now = (values) => between(days, values, day);
    for (const [i, arrow] of arrows.entries()) arrow.show(now(paces[i]), now(passed[i]), everybody);
    const counts = boxes.map((box, i) => box.show(now(levels[i]), everybody));
    element.setAttribute("aria-label", counts.map((pair) => pair.join(": ")).join(". "));
    return counts;
  }
  return { element, take, show };
}

export function makeBoxes(stage) {
  let rows = [];
  let counts = [];
  let planned = "[]";

  function place({ plan, panel }) {
    const frame = stage.frames[panel];
    const row = makeRow(plan, frame);
    stage.put(row.element, frame.left, frame.top, frame.width, frame.height);
    stage.over.prepend(row.element);
    return row;
  }

  // A slider changes only the numbers, so the boxes and arrows stay.
  function take({ live, layout }) {
    if (!live && !layout) return;
    const marks = stage.marks("boxes");
    const plans = JSON.stringify(marks.map(({ plan, panel }) => [plan, panel]));
    if (layout || plans !== planned) {
      for (const { element } of rows) element.remove();
      [rows, planned] = [marks.map(place), plans];
    }
    for (const [i, row] of rows.entries()) row.take(marks[i]);
  }

  function show() {
    counts = rows.flatMap((row) => row.show(stage.day));
  }
  return { take, show, counts: () => counts };
}
