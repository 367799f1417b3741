// Paints one day of a town. The picture depends on the day alone, so scrubbing back undoes it.

import { clamp } from "./numbers.js";

// In seconds of play: a line shoots out to a new case and fades, and a changed figure swells.
const [SHOOT, FADE, SWELL] = [0.12, 0.7, 0.35];
const SHADES = 5; // lines are stroked in this many batches, since each stroke is costly
const MOST_FLASHES = 60; // more at once would hide the people, and cost frames
const MARGIN = 1.2; // of a sprite, around a figure that runs from -1 to 1
const sprites = new Map();
const palettes = new Map();

function colour(name) {
  const key = `${document.body.dataset.jpThemeLight} ${name}`;
  if (!palettes.has(key)) {
    palettes.set(key, getComputedStyle(document.body).getPropertyValue(`--ew-${name}`));
  }
  return palettes.get(key);
}

// Copying a small picture is many times faster than filling its paths again.
function sprite(state, stroke, side) {
  const key = `${state.figure} ${colour(state.colour)} ${side}`;
  if (!sprites.has(key)) {
    const canvas = Object.assign(document.createElement("canvas"), { width: side, height: side });
    const pen = canvas.getContext("2d");
    pen.setTransform(side / 2 / MARGIN, 0, 0, side / 2 / MARGIN, side / 2, side / 2);
    pen.fillStyle = pen.strokeStyle = colour(state.colour);
    pen.lineWidth = stroke;
    pen.lineJoin = "round";
    for (const [outline, filled, opacity] of state.parts) {
      pen.globalAlpha = opacity;
      pen[filled ? "fill" : "stroke"](new Path2D(outline));
    }
    sprites.set(key, canvas);
  }
  return sprites.get(key);
}

function link(path, { x, y, infector, tree }, to, part = 1) {
  const [x0, y0] = [x[infector[to]], y[infector[to]]];
  const [across, down] = [(x[to] - x0) * part, (y[to] - y0) * part];
  path.moveTo(x0, y0);
  if (tree) path.bezierCurveTo(x0 + across / 2, y0, x0 + across / 2, y[to], x[to], y[to]);
  else {
    const bow = Math.abs(across) / 7;
    path.quadraticCurveTo(x0 + across / 2, y0 + down / 2 - bow, x0 + across, y0 + down);
  }
}

function stroke(pen, path, name, width, opacity) {
  Object.assign(pen, { strokeStyle: colour(name), lineWidth: width, globalAlpha: opacity });
  pen.stroke(path);
  pen.globalAlpha = 1;
}

// Returns who has just been infected, and how many seconds ago; of too many, a steady sample.
function flashes({ infected, infector }, day, pace) {
  const fresh = [];
  for (let i = 0; i < infected.length; i++) {
    const seconds = (day - infected[i]) / pace;
    if (infector[i] >= 0 && seconds >= 0 && seconds < FADE) fresh.push([i, seconds]);
  }
  return fresh.filter(([i]) => (i * 0.618) % 1 < MOST_FLASHES / fresh.length);
}

function paintLinks(pen, town, day, fresh) {
  const paths = Array.from({ length: SHADES + 1 }, () => new Path2D());
  for (const [i, seconds] of fresh) {
    link(paths[Math.floor((SHADES * seconds) / FADE)], town, i, clamp(seconds / SHOOT, 0.05, 1));
  }
  for (let i = 0; town.tree && i < town.infected.length; i++) {
    if (town.infector[i] >= 0 && town.infected[i] <= day) link(paths[SHADES], town, i);
  }
  stroke(pen, paths[SHADES], "grey", 0.9, 0.6);
  // The more lines there are, the fainter each. Thin ones are also much faster to draw.
  const width = fresh.length > 25 ? 1 / pen.getTransform().a : 1.5;
  const strength = clamp(4.5 / width / Math.sqrt(fresh.length), 0, 0.9);
  for (let shade = 0; shade < SHADES; shade++) {
    stroke(pen, paths[shade], "orange", width, strength * (1 - shade / SHADES));
  }
}

function paintPicked(pen, town, day, picked) {
  const { x, y, infected, infector, size } = town;
  const [came, went] = [new Path2D(), new Path2D()];
  const ring = (path, i) => {
    path.moveTo(x[i] + size * 0.62, y[i]);
    path.arc(x[i], y[i], size * 0.62, 0, 2 * Math.PI);
  };
  ring(came, picked);
  if (infector[picked] >= 0 && infected[picked] <= day) link(came, town, picked);
  infector.forEach((by, i) => {
    if (by !== picked || infected[i] > day) return;
    link(went, town, i);
    ring(went, i);
  });
  stroke(pen, went, "orange", 2, 1);
  stroke(pen, came, "ink", 2, 1);
}

// Everybody at rest, on a canvas that is kept: a frame repaints only around those who changed.
function standing(town, canvas, stamps, zoom, looks) {
  const side = stamps[0].width;
  if (town.kept?.stamp !== stamps[0]) {
    const { width, height } = canvas;
    const [lefts, tops] = [town.x, town.y].map((c) =>
      c.map((at) => Math.round(at * zoom - side / 2)),
    );
    const sheet = Object.assign(document.createElement("canvas"), { width, height });
    town.kept = { stamp: stamps[0], sheet, lefts, tops, looks: looks.map(() => -1) };
  }
  const { sheet, lefts, tops, looks: before } = town.kept;
  const pen = sheet.getContext("2d");
  function repaint(left, top, width, height) {
    pen.save();
    pen.beginPath();
    pen.rect(left, top, width, height);
    pen.clip();
    pen.clearRect(left, top, width, height);
    for (let i = 0; i < looks.length; i++) {
      const across = lefts[i] > left - side && lefts[i] < left + width;
      if (looks[i] < 0 || !across || tops[i] <= top - side || tops[i] >= top + height) continue;
      pen.drawImage(stamps[looks[i]], lefts[i], tops[i]);
      // A pale figure would be lost among a tree's branches.
      if (town.tree) pen.drawImage(stamps[looks[i]], lefts[i], tops[i]);
    }
    pen.restore();
  }
  const changed = [...looks.keys()].filter((i) => looks[i] !== before[i]);
  if (changed.length > looks.length / 12) repaint(0, 0, sheet.width, sheet.height);
  else for (const i of changed) repaint(lefts[i], tops[i], side, side);
  town.kept.looks = looks;
  return sheet;
}

export function paintPeople(canvas, frame, town, { day, pace, picked }) {
  const { x, y, infected, states, state, size, tree } = town;
  const zoom = Math.min(devicePixelRatio, 3);
  const [width, height] = [frame.width, frame.height].map((side) => Math.round(side * zoom));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const pen = canvas.getContext("2d");
  const fresh = flashes(town, day, pace);
  pen.setTransform(zoom, 0, 0, zoom, 0, 0);
  pen.clearRect(0, 0, frame.width + 1, frame.height + 1);
  paintLinks(pen, town, day, fresh);

  const side = Math.ceil(size * MARGIN * zoom);
  const stamps = states.map((each) => sprite(each, town.stroke, side));
  const looks = new Int8Array(state); // -1 for whoever is not to be seen at rest
  for (let i = 0; tree && i < looks.length; i++) if (infected[i] > day) looks[i] = -1;
  const swelling = fresh.filter(([, seconds]) => seconds < SWELL);
  for (const [i] of swelling) looks[i] = -1;
  pen.resetTransform();
  pen.drawImage(standing(town, canvas, stamps, zoom, looks), 0, 0);
  pen.setTransform(zoom, 0, 0, zoom, 0, 0);
  for (const [i, seconds] of swelling) {
    const wide = (side / zoom) * (1 + 0.45 * Math.sin((Math.PI * seconds) / SWELL));
    pen.drawImage(stamps[state[i]], x[i] - wide / 2, y[i] - wide / 2, wide, wide);
  }
  if (picked >= 0) paintPicked(pen, town, day, picked);
}
