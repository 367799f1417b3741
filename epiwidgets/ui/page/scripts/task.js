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
    send({ action: "open" });
  }

  extras.push(() => ({ saved: saved() }));
  form.addEventListener("input", ({ target }) => {
    if (target.name === "answer") keep({ draft: target.value });
  });
  form.addEventListener("patch", ({ detail: { patch, message } }) => {
    if (message && patch.remember) keep(patch.remember);
  });
  addEventListener("epiwidgets-afresh", restore, { signal });
  if (form.dataset.key) {
    adopt(place().lesson, { ...form.dataset, formerly: JSON.parse(form.dataset.formerly) });
  }
  restore();
}
