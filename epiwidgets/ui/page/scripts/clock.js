// Play, pause, step and scrub through a scene's days.

import { button, make, prefersStillness, set, write } from "./dom.js";
import { clamp, named, stepOf } from "./numbers.js";

const SECONDS = 15; // that a scene takes, unless it has a pace of its own

export function makeClock(stage) {
  const { root, view } = stage;
  const play = button("Play", { class: "ew-play ew-main" }, () => (frame ? pause() : start()));
  const step = button("Step", { class: "ew-step" }, () => {
    go(atEnd() ? days.low : (stepsDone() + 1) * stepOf(days));
  });
  const scrubber = make("input", { type: "range", "aria-label": "The day shown" });
  const today = make("span", { class: "ew-today" });
  const bar = make("div", { class: "ew-clock" }, [play, step, scrubber, today]);
  const now = make("p", { class: "ew-now", "aria-hidden": true });
  let days = null;
  let frame = 0;
  let held = false;
  let due = false; // to start by itself, once it is in view
  let inView = false;
  let played = false;

  const atEnd = () => stage.day >= days.high;
  const stepsDone = () => Math.floor(stage.day / stepOf(days) + 1e-6);
  // In days a second. At the end it is 0, so that nothing is left in mid-motion.
  const pace = () => (days && !atEnd() ? (days.pace ?? (days.high - days.low) / SECONDS) : 0);

  function stopOn(day) {
    frame = cancelAnimationFrame(frame);
    due = false;
    stage.day = clamp(day, days.low, days.high);
  }

  function go(day) {
    stopOn(day);
    stage.show();
  }

  // On a whole day, so that the people and the curves' numbers agree.
  function pause() {
    go(Math.ceil(stage.day / stepOf(days)) * stepOf(days));
  }

  function start() {
    let last = performance.now();
    played = true;
    function tick(time) {
      // A hidden tab gets no frames, and should not skip what its reader has not seen.
      stage.day = Math.min(stage.day + pace() * clamp((time - last) / 1000, 0, 0.1), days.high);
      last = time;
      frame = atEnd() ? 0 : requestAnimationFrame(tick);
      stage.show();
    }
    go(atEnd() ? days.low : stage.day);
    frame = requestAnimationFrame(tick);
    stage.show();
  }

  // Plays on from here, or shows the end at once to a reader who has asked for no motion.
  function run() {
    if (prefersStillness()) go(days.high);
    else start();
  }

  function take(news, action) {
    const next = stage.layout.days;
    if (news.layout && next) {
      // A lab opens as it ends, since its first day is an empty chart.
      const ended = !days || atEnd();
      if (!days) {
        root.querySelector(".ew-below").append(bar, now);
        due = next.auto && !prefersStillness();
      }
      stage.day = ended ? next.high : clamp(stage.day, next.low, next.high);
      set(scrubber, { min: next.low, max: next.high, step: stepOf(next) });
    } else if (news.layout && days) {
      frame = cancelAnimationFrame(frame);
      stage.day = Number.MAX_VALUE;
      for (const part of [bar, now]) part.remove();
    }
    days = next;
    if (!days || held) return;
    if (action === "move" || action === "pick") {
      go(days.low);
      run();
    } else if (["slide", "set", "preset"].includes(action)) {
      // Whoever changes a setting wants to know what comes of it.
      if (!frame) stopOn(days.high); // the stage shows it, once every part has taken the news
    } else if (due && inView) start();
  }

  function show() {
    if (!days) return;
    const day = named(days, stepsDone() * stepOf(days));
    const drawn = stage.counts();
    const pairs = drawn.length ? drawn : stage.readings();
    const counts = pairs.map(([name, count]) => `${name}:\u00a0${count}.`).join(" ");
    const idle = atEnd() && played ? "Replay" : "Play";
    write(play, frame ? "Pause" : idle);
    write(today, day);
    write(now, drawn.length ? "" : counts); // people and boxes show their own counts
    now.toggleAttribute("hidden", drawn.length > 0);
    set(play, { "data-playing": Boolean(frame) });
    scrubber.value = stepsDone() * stepOf(days);
    if (!frame) set(scrubber, { "aria-valuetext": `${day}. ${counts}`.trim() });
  }

  // Stops on a day while a guess is made.
  function hold(day) {
    held = true;
    if (days) go(day ?? days.low);
  }

  function release(watched) {
    held = false;
    if (!days) return;
    due = days.auto;
    if (watched || (due && inView)) run();
    else {
      stage.day = days.high;
      due &&= !prefersStillness();
    }
  }

  scrubber.oninput = () => {
    const last = scrubber.valueAsNumber + stepOf(days) > days.high;
    go(last ? days.high : scrubber.valueAsNumber);
  };
  const watched = new IntersectionObserver(
    (entries) => {
      inView = entries.at(-1).isIntersecting;
      if (inView && due && !held) start();
    },
    { threshold: 0.5 },
  );
  watched.observe(stage.plot);
  // Paper cannot be played, so a lab that is playing is printed as it ends.
  function beforePrint() {
    const { day } = stage;
    if (!days || held || !frame) return;
    go(days.high);
    addEventListener("afterprint", () => go(day), { once: true });
  }
  addEventListener("beforeprint", beforePrint, { signal: view.signal });
  view.signal.addEventListener("abort", () => {
    cancelAnimationFrame(frame);
    watched.disconnect();
  });
  view.extras.push(({ action }) => action === "save" && days && { day: stage.day });
  return { take, show, hold, release, pace };
}
