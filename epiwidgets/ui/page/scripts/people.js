// A crowd or a tree of people on any day, painted on a canvas from their whole history.

import { draw, make, tone, write } from "./dom.js";
import { clamp, nearest, unpack, whole } from "./numbers.js";
import { matchParts } from "./overlays.js";
import { paintPeople } from "./paint.js";

function keyEntry({ name, colour, parts }, stroke) {
  const paths = parts.map(([d, filled, opacity]) =>
    draw("path", { d, opacity, "stroke-width": stroke, class: filled ? "ew-solid" : "ew-hollow" }),
  );
  const figure = draw("svg", { viewBox: "-1.1 -1.1 2.2 2.2" }, paths);
  return make("li", { style: tone(colour) }, [figure, make("b"), make("span", {}, name)]);
}

// What the pointer learns about one person, as far as the present day.
function story(town, person, day) {
  const { infected, infector, states } = town;
  const { name, colour } = states[town.state[person]];
  const rows = [];
  if (infected[person] <= day) {
    const caused = infector.filter((by, other) => by === person && infected[other] <= day).length;
    const when =
      infector[person] < 0 ? "a first case" : `day ${whole(Math.floor(infected[person]))}`;
    rows.push({ label: "Infected", text: when }, { label: "Passed it to", text: whole(caused) });
  }
  return { heading: name, colour, rows };
}

function makeTown(stage, clock) {
  const canvas = make("canvas");
  const key = make("ul", { class: "ew-key", "aria-hidden": true });
  const element = make("div", { class: "ew-crowd", role: "img" }, [canvas, key]);
  let town;
  let frame;
  let picked = -1;

  function take(mark) {
    frame = stage.frames[mark.panel];
    const states = mark.states.map((state) => ({ ...state, entered: unpack(state.entered) }));
    const [x, y, infected] = [mark.x, mark.y, mark.infected].map(unpack);
    const names = states.map(({ name }) => name).join();
    if (names !== town?.names) {
      key.replaceChildren(...states.map((each) => keyEntry(each, mark.stroke)));
    }
    // While everybody stands where they stood, only those who look different are painted anew.
    const places = [names, frame.width, frame.height, mark.x, mark.y].join();
    const kept = places === town?.places ? town.kept : undefined;
    const state = new Uint8Array(x.length);
    town = { ...mark, names, places, kept, states, x, y, infected, state, counts: [] };
    picked = -1;
    element.classList.toggle("ew-tree", mark.tree);
    stage.put(element, frame.left, frame.top, frame.width, frame.height);
    stage.readers.set(mark.panel, { at, stops, leave: () => pick(-1) });
  }

  function show() {
    const { states, state } = town;
    state.fill(0);
    states.forEach(({ entered }, index) => {
      for (let i = 0; i < entered.length; i++) if (entered[i] <= stage.day) state[i] = index;
    });
    const sums = states.map(() => 0);
    for (const index of state) sums[index]++;
    town.counts = states.map(({ name }, index) => [name, whole(sums[index])]);
    town.counts.forEach(([, count], index) => {
      write(key.children[index].children[1], count);
    });
    const counted = town.counts.map(([name, count]) => `${count} ${name.toLowerCase()}`);
    element.setAttribute("aria-label", `${town.title}: ${counted.join(", ")}.`);
    paintPeople(canvas, frame, town, { day: stage.day, pace: clock.pace(), picked });
  }

  function pick(person) {
    if (person === picked) return;
    picked = person;
    show();
  }

  function at(across, down) {
    const { x, y, infected, tree, size } = town;
    const far = (i) =>
      tree && infected[i] > stage.day
        ? Infinity
        : Math.hypot(frame.left + x[i] - across, frame.top + y[i] - down);
    pick(nearest(x.length, far, clamp(size, 14, 30)));
    if (picked < 0) return null;
    const beside = [frame.left + x[picked], frame.top + y[picked]];
    return { ...story(town, picked, stage.day), beside };
  }

  // The arrow keys go from case to case, in the order of their infection.
  function stops() {
    const { x, y, infected } = town;
    const cases = [...x.keys()].filter((i) => infected[i] <= stage.day);
    cases.sort((a, b) => infected[a] - infected[b]);
    return cases.map((i) => [frame.left + x[i], frame.top + y[i]]);
  }

  return { element, take, show, counts: () => town.counts, title: () => town.title };
}

export function makePeople(stage, clock) {
  const towns = [];
  function take({ live, layout }) {
    if (!live && !layout) return;
    stage.readers.clear();
    const attach = (element) => stage.over.prepend(element);
    matchParts(towns, stage.marks("people"), () => makeTown(stage, clock), attach);
  }
  function show() {
    for (const town of towns) town.show();
  }
  // With several towns, each count says whose it is.
  function counts() {
    if (towns.length === 1) return towns[0].counts();
    return towns.flatMap((town) =>
      town.counts().map(([name, count]) => [`${town.title()}, ${name}`, count]),
    );
  }
  return { take, show, counts };
}
