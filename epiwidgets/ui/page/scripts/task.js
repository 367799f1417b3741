// A task or a prediction: brings back the stored answer, and stores the new one.

import { fill } from "./form.js";
import { adopt, keyOf, recall, remember } from "./storage.js";

export function runTask({ form, send, place, extras, signal }) {
  const key = () => keyOf("answer", place().lesson, form.dataset.key);
  const saved = () => (form.dataset.key ? recall(key()) : null);

  function keep(news) {
    const [heading, question] = [...form.children].map((part) => part.textContent);
    remember(key(), {
      lesson: place().lesson,
      kind: form.dataset.kind,
      heading,
      question,
      ...news,
    });
  }

  function restore() {
    const { draft, given, choice, outcome } = saved() ?? {};
    const checked = choice ?? given;
    fill(form, "answer", { text: (outcome === "right" ? checked : (draft ?? checked)) ?? "" });
    send({ action: "open", name: " open" });
  }

  extras.push(() => ({ saved: saved() }));
  form.addEventListener("input", ({ target }) => {
    if (target.name === "answer") keep({ draft: target.value });
  });
  form.addEventListener("patch", ({ detail: { patch, message } }) => {
    if (message && patch.remember) keep(patch.remember);
  });
  addEventListener("epiwidgets-afresh", restore, { signal });
  // So that a second tab shows what was answered in the first.
  addEventListener("storage", (event) => event.key === key() && restore(), { signal });
  if (form.dataset.key) {
    adopt(place().lesson, { ...form.dataset, formerly: JSON.parse(form.dataset.formerly) });
  }
  restore();
}
