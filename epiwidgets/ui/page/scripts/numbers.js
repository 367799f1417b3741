// Numbers from the kernel, their places in a picture, and their words.

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const WHOLE_FROM = 50; // an axis that reaches this far counts people, or needs no fractions
// Made once, since that takes longer than all the formatting of a frame.
const WHOLE = new Intl.NumberFormat("en");
const ROUNDED = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

// The reverse of `packed` in ui/scene/played.py.
export function unpack(text) {
  const letters = atob(text.slice(1));
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  return new (text[0] === "4" ? Float32Array : Float64Array)(bytes.buffer);
}

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
export const whole = (value) => WHOLE.format(Math.round(value) + 0);

// Returns y at `at`, on straight lines between points whose x do not fall.
export function between(xs, ys, at) {
  let [low, high] = [0, xs.length - 1];
  if (at <= xs[low]) return ys[low];
  if (at >= xs[high]) return ys[high];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (xs[middle] <= at) low = middle;
    else high = middle;
  }
  if (at === xs[low]) return ys[low];
  return ys[low] + ((ys[high] - ys[low]) * (at - xs[low])) / (xs[high] - xs[low]);
}

// Returns the index from 0 to count - 1 with the least distance, or -1 if none is within reach.
export function nearest(count, distance, reach = Infinity) {
  let best = -1;
  for (let i = 0, least = reach; i < count; i++) {
    const far = distance(i);
    if (far <= least) [best, least] = [i, far];
  }
  return best;
}

function scale(axis, start, end) {
  const [there, back] = axis.log ? [Math.log, Math.exp] : [Number, Number];
  const [low, span] = [there(axis.low), there(axis.high) - there(axis.low)];
  return {
    ...axis,
    pixel: (value) => start + ((there(value) - low) / span) * (end - start),
    value: (pixel) => back(low + ((pixel - start) / (end - start)) * span),
  };
}

export function measured({ box, x, y, plays }) {
  const [left, top, width, height] = box;
  const [right, bottom] = [left + width, top + height];
  const scales = { x: scale(x, left, right), y: scale(y, bottom, top) };
  return { left, top, width, height, right, bottom, plays, ...scales };
}

// The smallest move along an axis that is worth showing: a day, or about a hundredth of it.
export function stepOf({ low, high, kind }) {
  const fine = 10 ** Math.round(Math.log10((high - low) / 100));
  return kind === "date" || (high - low >= 15 && high - low <= 3000) ? 1 : fine;
}

function rounded(value) {
  const text = ROUNDED.format(value + 0);
  return (Math.abs(value) >= 100 ? whole(value) : text).replace("-", "−");
}

export function inWords(axis, value) {
  const named = axis.names.find(([at]) => Math.abs(at - value) < 1e-6);
  if (named) return named[1];
  if (axis.kind === "percent") return `${rounded(Math.abs(value) < 1e-9 ? 0 : 100 * value)}%`;
  if (axis.kind !== "date") return rounded(axis.high >= WHOLE_FROM ? Math.round(value) : value);
  const date = new Date(Math.round(value) * 864e5);
  return `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]} ${date.getUTCFullYear()}`;
}

// As in "Day 12", "5 Mar 2020" or "Vaccinated: 40%".
export function named(axis, value) {
  const words = inWords(axis, value);
  if (axis.kind === "date" || !axis.label) return words;
  return axis.kind === "day" ? `Day ${words}` : `${axis.label}: ${words}`;
}
