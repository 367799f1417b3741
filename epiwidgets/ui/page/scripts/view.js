// The browser's half of View (view.py): send a form's events, and apply the patches that come back.

import { watch } from "./connection.js";
import { fill } from "./fields.js";
import { save } from "./files.js";
import { surroundings } from "./place.js";
import { recall, remember, STORED } from "./storage.js";
import { renderWork } from "./work.js";

// Views ask for their first patch one at a time, so that a learner's first move never waits for
// the rest of the page to be drawn.
const page = (globalThis.epiwidgetsPage ??= { turn: Promise.resolve() });
const PIECE = 2 ** 20;

export function render(model, el) {
  el.classList.add("ew-view");
  el.innerHTML = model.get("html");
  const form = el.firstElementChild;
  form.dataset.lmSuppressShortcuts = "true"; // or JupyterLab takes the arrow keys
  form.addEventListener("focusin", (event) => event.stopPropagation()); // and the focus
  watch(model.widget_manager?.kernel);
  if (form.matches(".ew-work")) return renderWork(form);
  const lesson = decodeURIComponent(surroundings().path).replace(/.*\/|\.ipynb$/g, "");
  const stored = form.dataset.key && `${STORED}${lesson}:${form.dataset.key}`;
  const steady = form.querySelector(".ew-steady");
  const waiting = new Map(); // by control, so that a newer value replaces a stale one
  let busy = false;
  let width = 0;

  // Resolves with the patch that answers the message, unless a newer message replaces it.
  function send(message, buffers = []) {
    return new Promise((resolve) => {
      waiting.set(message.name ?? Symbol(), { message, buffers, resolve });
      next();
    });
  }

  function next() {
    if (!busy && waiting.size) {
      const [key, first] = waiting.entries().next().value;
      waiting.delete(key);
      busy = first;
      model.send(first.message, undefined, first.buffers);
    }
    form.setAttribute("aria-busy", Boolean(busy));
  }

  function apply(patch) {
    // A sentence that has once taken a third line keeps it, so the page below stays put.
    if (steady) steady.style.minHeight = `${steady.getBoundingClientRect().height}px`;
    const focused = form.contains(document.activeElement) && document.activeElement;
    for (const [name, html] of Object.entries(patch.slots ?? {})) {
      const slot = form.querySelector(`[data-slot="${name}"]`);
      if (slot) slot.innerHTML = html;
    }
    for (const [name, field] of Object.entries(patch.fields ?? {})) {
      if (!waiting.has(name)) fill(form, name, field);
    }
    if ("alt" in patch) form.querySelector(".ew-plot").setAttribute("aria-label", patch.alt);
    if ("state" in patch) form.dataset.state = patch.state;
    if (focused && !focused.isConnected) form.elements[focused.name]?.focus?.();
    if (patch.ask) send({ action: patch.ask, name: " ask" });
    if (patch.done && busy) {
      // Only the view that asked: JupyterLab can show one lab twice.
      if (patch.remember) keep(patch.remember);
      if (patch.download) save(patch.download);
      if (patch.copy) {
        form.querySelector("[readonly]").select();
        navigator.clipboard?.writeText(patch.copy).catch(() => {});
      }
      if (patch.reveal) page.turn.then(() => form.scrollIntoView());
      busy.resolve(patch);
      busy = false;
      next();
      goOn();
    }
  }

  function keep(news) {
    const [heading, question] = [...form.children].map((part) => part.textContent);
    const { tries = 0, outcome } = recall(stored) ?? {};
    if (news.outcome) news.tries = tries + 1;
    if (news.shown && outcome === "right") return;
    remember(stored, { lesson, heading, question, ...news });
  }

  function restore() {
    const saved = stored && recall(stored);
    fill(form, "answer", { text: saved?.draft ?? saved?.given ?? "" });
    send({ action: "open", saved });
  }

  // In pieces, since a message above the websocket's limit would close it in silence.
  async function upload(blob, file) {
    const progress = form.querySelector("[data-slot=progress]");
    const { size } = blob;
    const mine = (upload.latest = Symbol());
    for (let offset = 0; upload.latest === mine; offset += PIECE) {
      const last = offset + PIECE >= size;
      const sent = `Sending… ${Math.round((100 * offset) / size)}%`;
      progress.textContent = last ? "Reading…" : sent;
      const piece = size > form.dataset.limit ? null : blob.slice(offset, offset + PIECE);
      const buffer = await piece?.arrayBuffer().catch(() => null);
      const patch = await send({ action: "upload", file, size, offset }, buffer ? [buffer] : []);
      if (last || patch.failed) break;
    }
    if (upload.latest === mine) progress.textContent = "";
  }

  // Long work is done piece by piece, and only while its lab is in view.
  let inView = false;
  function goOn() {
    if (inView && !busy && form.dataset.state === "working") send({ action: "more" });
  }
  const watched = new IntersectionObserver((entries) => {
    inView = entries.at(-1).isIntersecting;
    goOn();
  });
  watched.observe(form);

  function set(input) {
    delete input.dataset.typing;
    const ticked = input.checked ? "on" : "off";
    const value = input.type === "checkbox" ? ticked : input.value;
    send({ action: "set", name: input.name, value });
  }

  form.addEventListener("input", ({ target }) => {
    if (target.type === "range") send({ action: "slide", name: target.name, value: +target.value });
    else if (target.name === "answer") keep({ draft: target.value });
    else if (target.closest(".ew-value")) target.dataset.typing = "true";
  });
  form.addEventListener("change", ({ target }) => {
    if (target.type === "file") {
      const [file] = target.files;
      if (file) upload(file, file.name).then(() => (target.value = ""));
    } else if (
      target.matches("select, [type=radio], [type=checkbox]") &&
      target.name !== "answer"
    ) {
      set(target);
    }
  });
  form.addEventListener("focusout", ({ target }) => {
    if (target.dataset.typing) set(target);
  });
  form.addEventListener("click", ({ target }) => {
    const button = target.closest("[data-action]");
    if (!button) return;
    const { action } = button.dataset;
    const value = new FormData(form).get("answer") ?? button.value;
    if (action === "paste") upload(new Blob([form.querySelector("textarea").value]), "Pasted text");
    else send({ action, value, ...surroundings() });
  });
  // JupyterLab blocks a form's own submission, so Enter is handled here.
  form.addEventListener("keydown", (event) => {
    event.stopPropagation();
    if (event.key !== "Enter" || !event.target.matches("input:not([type=file])")) return;
    event.preventDefault();
    if (event.target.name === "answer") form.querySelector("[data-action=answer]").click();
    else if (event.target.dataset.typing) set(event.target);
  });
  model.on("msg:custom", apply);

  // A plot is drawn for the width that it has, so its text is the same size on any screen.
  const plot = form.querySelector(".ew-plot");
  function open(more) {
    const measured = Math.round(plot.clientWidth / 20) * 20 || width || 880;
    if (measured === width) return;
    width = measured;
    if (steady) steady.style.minHeight = "";
    return send({ action: "open", name: " open", value: width, ...more });
  }
  const resized = new ResizeObserver(() => width && open());
  if (plot) {
    resized.observe(plot);
    page.turn = page.turn.then(
      () =>
        new Promise((resolve) => {
          const link = { query: location.search, first: !page.begun };
          page.begun = true;
          setTimeout(() => open(link).then(resolve)); // once the view is in the page
          setTimeout(resolve, 3000); // another notebook's kernel may be busy or gone
        }),
    );
  } else {
    addEventListener("epiwidgets-afresh", restore);
    restore();
  }
  return () => {
    for (const observer of [resized, watched]) observer.disconnect();
    removeEventListener("epiwidgets-afresh", restore);
  };
}
