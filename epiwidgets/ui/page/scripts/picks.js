// Points in a picture that are picked by a click, a tap or the keyboard.

import { make, set } from "./dom.js";
import { nearest, unpack } from "./numbers.js";
import { matchParts } from "./overlays.js";

const REACH = 26; // pixels within which a tap finds the nearest point
const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const KEYS = "The arrow keys go from one to the next, and Enter picks it.";

// To a screen reader it is a list, so that Tab stops once and not at every point.
function makePick(stage) {
  const id = `ew-${Math.random().toString(36).slice(2)}`;
  const element = make("div", {
    class: "ew-picks",
    role: "listbox",
    tabindex: 0,
    "aria-multiselectable": true,
    "aria-description": KEYS,
  });
  let names = [];
  let spots = [];
  let panel;
  let active = 0;

  function take(mark) {
    const frame = stage.frames[mark.panel];
    const ys = unpack(mark.y);
    ({ names, panel } = mark);
    spots = Array.from(unpack(mark.x), (x, i) => [frame.x.pixel(x), frame.y.pixel(ys[i])]);
    while (element.children.length > spots.length) element.lastChild.remove();
    spots.forEach((spot, i) => {
      const option = element.children[i] ?? element.appendChild(make("div", { role: "option" }));
      const selected = mark.picked.includes(i);
      set(option, { id: `${id}-${i}`, "aria-label": names[i], "aria-selected": selected });
      stage.put(option, ...spot);
    });
    set(element, { "aria-label": mark.title });
    activate(Math.min(active, spots.length - 1));
  }

  function activate(index) {
    element.querySelector(".ew-active")?.classList.remove("ew-active");
    active = Math.max(index, 0);
    element.children[active]?.classList.add("ew-active");
    set(element, { "aria-activedescendant": `${id}-${active}` });
  }

  const isCovered = () => stage.view.form.matches(".ew-veiled");

  function pick(index) {
    if (isCovered() || !spots[index]) return;
    activate(index);
    stage.view.send({ action: "pick", value: names[index] });
  }

  function under(event) {
    if (!stage.frames[panel] || !event.target.closest(".ew-plot, .ew-crowd")) return -1;
    const [x, y] = stage.point(event);
    return nearest(spots.length, (i) => Math.hypot(spots[i][0] - x, spots[i][1] - y), REACH);
  }

  // The nearest point in a direction, where a step aside counts twice as much as one ahead.
  function towards([right, down]) {
    function far(i) {
      const [x, y] = [spots[i][0] - spots[active][0], spots[i][1] - spots[active][1]];
      const ahead = x * right + y * down;
      return ahead > 0.5 ? ahead + 2 * Math.abs(x * down + y * right) : Infinity;
    }
    return nearest(spots.length, far, Number.MAX_VALUE);
  }

  element.onkeydown = (event) => {
    // Page Up and Page Down go through the points in their order, and so reach every one.
    const inOrder = { PageUp: active - 1, PageDown: active + 1, Home: 0, End: spots.length - 1 };
    if (event.key === "Enter" || event.key === " ") pick(active);
    else if (event.key in DIRECTIONS || event.key in inOrder) {
      const next = inOrder[event.key] ?? towards(DIRECTIONS[event.key]);
      if (spots[next]) activate(next);
    } else return;
    event.preventDefault();
  };
  // A screen reader clicks the option itself.
  element.onclick = ({ target }) => pick([...element.children].indexOf(target));
  return { element, take, under, pick };
}

export function makePicks(stage) {
  const picks = [];
  function take({ live, layout }) {
    if (!live && !layout) return;
    const attach = (element) => stage.over.append(element);
    matchParts(picks, stage.marks("pick"), () => makePick(stage), attach);
  }

  stage.root.addEventListener("click", (event) => {
    const found = picks.find((each) => each.under(event) >= 0);
    found?.pick(found.under(event));
  });
  stage.root.addEventListener("pointermove", (event) => {
    const near = picks.some((each) => each.under(event) >= 0);
    stage.root.classList.toggle("ew-pickable", near);
  });
  return { take };
}
