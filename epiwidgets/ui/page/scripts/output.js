// Keeps the picture that a notebook's file holds of a lab in step with the lab.

const REST = 1500; // milliseconds for which a lab must have been left alone

// JupyterLab forgets on a reload which output the kernel means by an update. So where the page can
// find the output in the notebook, it writes the new picture there itself.
function savedOutputs(model) {
  const found = [];
  // The view's markup hides its saved output by this class: see outputs.py.
  const [name] = model.get("html").match(/ew-saved-[0-9a-f]{32}/) ?? [];
  for (const { outputs } of model.widget_manager?.context?.model?.cells ?? []) {
    for (let index = 0; index < (outputs?.length ?? 0); index++) {
      const html = `${outputs.get(index).data["text/html"]}`;
      if (name && html.includes(name)) found.push({ outputs, index, html });
    }
  }
  return found;
}

export function runOutput({ form, send, extras, signal }, model) {
  let rest;
  extras.push(
    ({ action }) => action === "rest" && { writesOutput: savedOutputs(model).length > 0 },
  );
  form.addEventListener("patch", ({ detail: { patch, message } }) => {
    if (patch.unsaved) {
      clearTimeout(rest);
      rest = setTimeout(() => send({ action: "rest", name: " rest" }), REST);
    }
    if (!message || !patch.output) return;
    for (const { outputs, index, html } of savedOutputs(model)) {
      if (html === patch.output["text/html"]) continue;
      outputs.set(index, { output_type: "display_data", data: patch.output, metadata: {} });
    }
  });
  signal.addEventListener("abort", () => clearTimeout(rest));
}
