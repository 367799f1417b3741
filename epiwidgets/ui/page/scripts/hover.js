// The values under the pointer, a tap or the arrow keys.

import { chartReader } from "./curves.js";
import { make, tone } from "./dom.js";
import { clamp } from "./numbers.js";

const GAP = 14; // pixels between what is read and the card
const MOST_ROWS = 8;
const READ = ".ew-plot, .ew-crowd, .ew-lead";
const KEYS = "The arrow keys read values: left and right along a picture, up and down to the next.";

export function makeHover(stage) {
  const { root, plot, over, view } = stage;
  const card = make("div", { class: "ew-hover", hidden: "" });
  const marks = make("div", { class: "ew-tips" });
  const spoken = make("div", { class: "ew-unseen", "aria-live": "polite" });
  over.append(marks, card, spoken);
  plot.setAttribute("aria-description", KEYS);
  let target = null; // the panel and the point that are being read
  const keyed = { panel: 0, stop: -1 };

  function reader(panel) {
    const limit = stage.limit(panel);
    if (limit === -Infinity) return null;
    return (
      stage.readers.get(panel) ?? chartReader(stage.frames[panel], stage.curvesIn(panel), limit)
    );
  }

  function mark(className, colour, ...box) {
    const element = make("span", { class: className, style: tone(colour) });
    stage.put(element, ...box);
    return element;
  }

  function place(frame, { across, beside }) {
    const [width, height] = stage.layout.size;
    const zoom = width / over.clientWidth;
    const [wide, high] = [card.offsetWidth * zoom, card.offsetHeight * zoom];
    const [x, y] = beside ?? [across, frame.top + high / 2];
    const left = x + GAP + wide > frame.right + 20 ? x - GAP - wide : x + GAP;
    stage.put(card, clamp(left, 0, width - wide), clamp(y - high / 2, 0, height - high));
  }

  function show() {
    const frame = target && view.form.dataset.state !== "stale" && stage.frames[target.panel];
    const found = frame && reader(target.panel)?.at(...target.point);
    if (!found && card.hidden) return;
    card.hidden = !found;
    marks.replaceChildren();
    if (!found) return;
    const rows = found.rows.slice(0, MOST_ROWS);
    card.replaceChildren(
      make("p", { style: tone(found.colour ?? "ink") }, `${found.heading} `),
      ...rows.map(({ label, colour, text }) =>
        make("div", colour ? { style: tone(colour), class: "ew-keyed" } : {}, [
          make("span", {}, `${label} `),
          make("b", {}, `${text} `),
        ]),
      ),
    );
    place(frame, found);
    if (found.beside) return;
    const seen = rows.filter(
      ({ spot }) => spot && spot[1] >= frame.top && spot[1] <= frame.bottom + 1,
    );
    marks.append(
      mark("ew-line", "grey", found.across, frame.top, 0, frame.height),
      ...seen.map(({ colour, spot }) => mark("ew-dot", colour, ...spot)),
    );
  }

  function aim(next) {
    if (target && target.panel !== next?.panel) stage.readers.get(target.panel)?.leave();
    target = next;
    show();
  }

  function follow(event) {
    if (!stage.layout || !event.target.closest(READ)) return aim(null);
    const [x, y] = stage.point(event);
    const panel = stage.frames.findIndex(
      ({ left, right, top, bottom }) =>
        x > left - 8 && x < right + 8 && y > top - 8 && y < bottom + 8,
    );
    aim(panel < 0 ? null : { panel, point: [x, y] });
  }

  function onKey(event) {
    const along = { ArrowLeft: -1, ArrowRight: 1, PageDown: -10, PageUp: 10, Home: -1e6, End: 1e6 };
    const turn = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (event.key === "Escape") aim(null);
    if (!turn && !(event.key in along)) return;
    event.preventDefault();
    const stops = stage.frames.map((_, panel) => reader(panel)?.stops() ?? []);
    const open = [...stops.keys()].filter((panel) => stops[panel].length);
    if (!open.length) return;
    keyed.panel = open.at((Math.max(open.indexOf(keyed.panel), 0) + (turn ?? 0)) % open.length);
    keyed.stop = clamp(keyed.stop + (along[event.key] ?? 0), 0, stops[keyed.panel].length - 1);
    aim({ panel: keyed.panel, point: stops[keyed.panel][keyed.stop] });
    spoken.textContent = card.hidden ? "Nothing here." : card.textContent;
  }

  root.addEventListener("pointermove", follow);
  root.addEventListener("pointerdown", follow);
  // A finger leaves as it lifts, so its card stays until it scrolls or touches something else.
  root.addEventListener("pointerleave", (event) => event.pointerType !== "touch" && aim(null));
  root.addEventListener("pointercancel", () => aim(null));
  addEventListener("pointerdown", (event) => !root.contains(event.target) && aim(null), {
    signal: view.signal,
  });
  plot.addEventListener("keydown", onKey);
  plot.addEventListener("blur", () => !root.matches(":hover") && aim(null));
  return { show };
}
