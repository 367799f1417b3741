// The box at the end of a lesson. It needs no kernel, so it works after that has gone.

import { offer } from "./files.js";
import { noteVisit, showProgress } from "./progress.js";
import { handIn } from "./sheet.js";
import { answers, forgetAll, isKept, isTask, keyOf, onWork, recall } from "./storage.js";

function summary() {
  if (!isKept()) {
    return "This browser does not let the page keep your answers. Download them before you leave.";
  }
  const all = answers();
  const tasks = all.filter(isTask);
  const right = tasks.filter((record) => record.outcome === "right").length;
  const guesses = all.length - tasks.length;
  const parts = [
    tasks.length && `${tasks.length} ${tasks.length > 1 ? "tasks" : "task"} tried, ${right} right`,
    guesses && `${guesses} ${guesses > 1 ? "guesses" : "guess"}`,
  ].filter(Boolean);
  return `Kept in this browser, from all lessons: ${parts.join(", and ") || "nothing yet"}.`;
}

export function runWork({ form, place, signal }) {
  function show() {
    form.querySelector("[data-slot=count]").textContent = summary();
    showProgress();
  }
  form.querySelector("[data-action=download]").onclick = () => {
    const file = handIn(form.querySelector("input").value.trim());
    offer("my-work.html", new Blob([file], { type: "text/html" }));
  };
  form.querySelector("[data-action=afresh]").onclick = () => {
    if (!confirm("Remove all answers and settings from this browser, for every lesson?")) return;
    forgetAll();
    form.reset();
    dispatchEvent(new Event("epiwidgets-afresh"));
  };
  form.onsubmit = (event) => event.preventDefault();
  onWork(show, signal);
  const { lesson } = place();
  if (form.dataset.tasks && lesson) {
    const note = () => noteVisit(lesson, form.dataset.tasks.split(" "));
    note();
    // "Start afresh" removes the list of tasks, without which the lesson could never be done.
    addEventListener("epiwidgets-work", () => recall(keyOf("lesson", lesson)) || note(), {
      signal,
    });
  }
  show();
}
