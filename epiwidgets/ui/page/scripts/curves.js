// Reads values off a chart's curves, from the numbers that came with its picture.

import { between, inWords, named, nearest, stepOf, unpack } from "./numbers.js";

const REACH = 24; // pixels within which a lone point answers to the pointer

// Unpacked only when somebody looks, since most pictures are replaced at once.
function opened(curve) {
  if (!curve.ys) {
    const { x, y, upper } = curve;
    curve.ys = unpack(y);
    curve.xs = Array.isArray(x)
      ? Float64Array.from(curve.ys, (_, i) => x[0] + i * x[1])
      : unpack(x);
    curve.uppers = upper && unpack(upper);
    curve.ordered = curve.xs.every((value, i) => !(value < curve.xs[i - 1]));
  }
  return curve;
}

function row(frame, curve, x, y, upper) {
  // What lies above the chart may be a stand-in for "without limit".
  const { high } = frame.y;
  const said = (end) =>
    frame.y.pixel(end) < frame.top - 1 ? `over ${inWords(frame.y, high)}` : inWords(frame.y, end);
  const text = [...new Set([y, upper].filter((end) => end !== undefined).map(said))];
  const { label, colour, faint } = curve;
  const spot = upper === undefined && [frame.x.pixel(x), frame.y.pixel(y)];
  return { label, colour, faint, spot, text: text.join(" to ") };
}

function closest(frame, { xs }, x, reach) {
  const pixel = frame.x.pixel(x);
  return nearest(xs.length, (i) => Math.abs(frame.x.pixel(xs[i]) - pixel), reach);
}

// Returns a row for each curve that has a value at x.
export function valuesAt(frame, curves, x) {
  return curves.map(opened).flatMap((curve) => {
    const { xs, ys, uppers, joined, ordered } = curve;
    if (!ordered || (joined && (x < xs[0] || x > xs.at(-1)))) return [];
    const y = joined ? between(xs, ys, x) : ys[closest(frame, curve, x, 0.5)];
    const upper = uppers ? between(xs, uppers, x) : undefined;
    const known = Number.isFinite(y) && (upper === undefined || Number.isFinite(upper));
    return known ? [row(frame, curve, x, y, upper)] : [];
  });
}

// Returns what a chart shows at a point, as far as `limit` on its horizontal axis.
export function chartReader(frame, curves, limit) {
  // In a cloud of dots or a chart of named rows, a point is found by both of its coordinates.
  const loose = curves.map(opened).filter((curve) => frame.y.names.length || !curve.ordered);
  const inLine = curves.filter((curve) => !loose.includes(curve));
  const points = loose.flatMap((curve) =>
    Array.from(curve.xs, (x, i) => ({ curve, x, y: curve.ys[i] })).filter(
      ({ x, y }) => Number.isFinite(x + y) && x <= limit,
    ),
  );
  const spots = points.map(({ x, y }) => [frame.x.pixel(x), frame.y.pixel(y)]);
  const step = stepOf(frame.x);

  function snapped(pixel) {
    const x = Math.min(frame.x.value(pixel), limit);
    const dots = inLine
      .filter((curve) => !curve.joined)
      .map((curve) => curve.xs[closest(frame, curve, x, curve.xs.length > 1 ? REACH : 3)]);
    const round = frame.x.log ? +x.toPrecision(2) : Math.round(x / step) * step;
    const steps = [...dots, round, round - step];
    return steps.find((at) => at <= limit + 1e-9);
  }

  function at(across, down) {
    const far = (i) => Math.hypot(spots[i][0] - across, spots[i][1] - down);
    const point = points[nearest(points.length, far, REACH)];
    if (point) {
      const rows = [row(frame, point.curve, point.x, point.y)];
      return { across: rows[0].spot[0], heading: named(frame.x, point.x), rows };
    }
    if (across > frame.x.pixel(limit) + REACH) return null;
    const x = snapped(across);
    const rows = valuesAt(frame, inLine, x);
    if (rows.length === 1) rows[0].label ||= frame.y.label;
    return rows.length ? { across: frame.x.pixel(x), heading: named(frame.x, x), rows } : null;
  }

  // Where the arrow keys go.
  function stops() {
    const count = inLine.length && Math.min(Math.round((frame.x.high - frame.x.low) / step), 400);
    const along = Array.from({ length: count && count + 1 }, (_, i) => [
      frame.left + (i * frame.width) / count,
      -Infinity,
    ]);
    return [...along.filter(([across]) => across <= frame.x.pixel(limit) + 0.5), ...spots];
  }

  return { at, stops };
}
