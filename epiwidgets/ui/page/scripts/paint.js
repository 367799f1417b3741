// Paints one day of a town. The picture depends on the day alone, so scrubbing back undoes it.

import { clamp } from "./numbers.js";

// In seconds of play: a line shoots out to a new case and fades, and a changed figure swells.
const [SHOOT, FADE, SWELL] = [0.12, 0.7, 0.35];
const SHADES = 5; // lines are stroked in this many batches, since each stroke is costly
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
  const key = `${state.name} ${colour(state.colour)} ${side}`;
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

function paintLinks(pen, town, day, pace) {
  const { infected, infector, tree } = town;
  const paths = Array.from({ length: SHADES + 1 }, () => new Path2D());
  let fresh = 0;
  for (let i = 0; i < infected.length; i++) {
    if (infector[i] < 0 || infected[i] > day) continue;
    const seconds = (day - infected[i]) / pace;
    if (seconds < FADE) {
      link(paths[Math.floor((SHADES * seconds) / FADE)], town, i, clamp(seconds / SHOOT, 0.05, 1));
      fresh++;
    }
    if (tree) link(paths[SHADES], town, i);
  }
  stroke(pen, paths[SHADES], "grey", 0.9, 0.6);
  // The more lines there are, the fainter each, or they would hide the people.
  const strength = clamp(3.2 / Math.sqrt(fresh), 0.2, 0.9);
  for (let shade = 0; shade < SHADES; shade++) {
    stroke(pen, paths[shade], "orange", fresh > 80 ? 1 : 1.5, strength * (1 - shade / SHADES));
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

export function paintPeople(canvas, frame, town, { day, pace, picked }) {
  const { x, y, infected, states, state, size, tree } = town;
  const zoom = Math.min(devicePixelRatio, 3);
  const [width, height] = [frame.width, frame.height].map((side) => Math.round(side * zoom));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const pen = canvas.getContext("2d");
  pen.setTransform(zoom, 0, 0, zoom, 0, 0);
  pen.clearRect(0, 0, frame.width, frame.height);
  paintLinks(pen, town, day, pace);

  pen.resetTransform();
  const side = Math.ceil(size * MARGIN * zoom);
  const stamps = states.map((each) => sprite(each, town.stroke, side));
  for (let i = 0; i < x.length; i++) {
    if (tree && infected[i] > day) continue;
    const seconds = (day - infected[i]) / pace;
    const swell = seconds > 0 && seconds < SWELL ? Math.sin((Math.PI * seconds) / SWELL) : 0;
    const wide = side * (1 + 0.45 * swell);
    const [left, top] = [x[i], y[i]].map((middle) => Math.round(middle * zoom - wide / 2));
    pen.drawImage(stamps[state[i]], left, top, wide, wide);
    // A pale figure would be lost among a tree's branches.
    if (tree) pen.drawImage(stamps[state[i]], left, top, wide, wide);
  }
  pen.setTransform(zoom, 0, 0, zoom, 0, 0);
  if (picked >= 0) paintPicked(pen, town, day, picked);
}
