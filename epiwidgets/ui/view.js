// The browser's half of View (view.py): send a form's events, and apply the patches that come back.

// Views ask for their first patch one at a time, so that a learner's first move never waits for
// the rest of the page to be drawn.
const page = (globalThis.epiwidgetsPage ??= { turn: Promise.resolve() });

function fill(form, name, field) {
  for (const input of form.querySelectorAll(`[name="${CSS.escape(name)}"]`)) {
    if (input.type === "range") {
      input.value = field.position;
      input.setAttribute("aria-valuenow", input.value);
      input.setAttribute("aria-valuetext", field.spoken);
    } else if (input.type === "radio") input.checked = input.value === field.text;
    else if (input.type === "checkbox") input.checked = field.text === "on";
    else if (!input.dataset.typing) input.value = field.text;
  }
}

function render({ model, el }) {
  el.classList.add("ew-view");
  el.innerHTML = model.get("html");
  const form = el.firstElementChild;
  form.dataset.lmSuppressShortcuts = "true"; // or JupyterLab takes the arrow keys
  const steady = form.querySelector(".ew-steady");
  const waiting = new Map(); // by control, so that a newer value replaces a stale one
  let busy = false;
  let width = 0;
  let opened = () => {};

  function send(message) {
    if (message) waiting.set(message.name ?? Symbol(), message);
    if (!busy && waiting.size) {
      const [key, next] = waiting.entries().next().value;
      waiting.delete(key);
      busy = true;
      model.send(next);
    }
    form.setAttribute("aria-busy", busy);
  }

  function apply(patch) {
    // A sentence that has once taken a third line keeps it, so the page below stays put.
    if (steady) steady.style.minHeight = `${steady.getBoundingClientRect().height}px`;
    for (const [name, html] of Object.entries(patch.slots ?? {})) {
      const slot = form.querySelector(`[data-slot="${name}"]`);
      if (slot) slot.innerHTML = html;
    }
    for (const [name, field] of Object.entries(patch.fields ?? {})) {
      if (!waiting.has(name)) fill(form, name, field);
    }
    if ("alt" in patch) form.querySelector(".ew-plot").setAttribute("aria-label", patch.alt);
    if ("state" in patch) form.dataset.state = patch.state;
    if (patch.done) {
      busy = false;
      opened();
      send();
      goOn();
    }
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
    const value = input.type === "checkbox" ? (input.checked ? "on" : "off") : input.value;
    send({ action: "set", name: input.name, value });
  }

  form.addEventListener("input", ({ target }) => {
    if (target.type === "range") send({ action: "slide", name: target.name, value: +target.value });
    else if (target.type === "text" && target.name !== "answer") target.dataset.typing = "true";
  });
  form.addEventListener("change", ({ target }) => {
    if (target.type !== "range" && target.type !== "text" && target.name !== "answer") set(target);
  });
  // JupyterLab would hand the focus on to the cell.
  form.addEventListener("focusin", (event) => event.stopPropagation());
  form.addEventListener("focusout", ({ target }) => {
    if (target.dataset.typing) set(target);
  });
  form.addEventListener("click", ({ target }) => {
    const button = target.closest("[data-action]");
    if (!button) return;
    send({ action: button.dataset.action, value: new FormData(form).get("answer") ?? button.value });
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
  function open() {
    const measured = Math.round((plot?.clientWidth ?? 0) / 20) * 20 || width || 880;
    if (measured === width) return false;
    width = measured;
    if (steady) steady.style.minHeight = "";
    send({ action: "open", name: " open", value: width });
    return true;
  }
  const resized = new ResizeObserver(() => width && open());
  if (plot) {
    resized.observe(plot);
    page.turn = page.turn.then(
      () =>
        new Promise((resolve) => {
          opened = resolve;
          setTimeout(open); // once the view is in the page
          setTimeout(resolve, 3000); // another notebook's kernel may be busy or gone
        }),
    );
  } else open();
  return () => [resized, watched].forEach((observer) => observer.disconnect());
}

export default { render };
