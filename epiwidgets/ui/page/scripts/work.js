import { offer } from "./files.js";
import { handIn } from "./sheet.js";
import { answers, spare, storedKeys } from "./storage.js";

// The box at the end of a lesson. It needs no kernel, so it works after that has gone.
export function renderWork(form) {
  const count = () => {
    const all = answers();
    const right = all.filter((record) => record.outcome === "right").length;
    form.querySelector("[data-slot=count]").textContent = spare.size
      ? "This browser does not let the page keep your answers. Download them before you leave."
      : `Answers kept in this browser, from all lessons: ${all.length}, with ${right} right.`;
  };
  form.querySelector("[data-action=download]").onclick = () => {
    const file = handIn(form.querySelector("input").value.trim());
    offer("my-work.html", new Blob([file], { type: "text/html" }));
  };
  form.querySelector("[data-action=afresh]").onclick = () => {
    if (!confirm("Remove all answers from this browser, for every lesson?")) return;
    for (const key of storedKeys()) spare.delete(key) || localStorage.removeItem(key);
    form.reset();
    dispatchEvent(new Event("epiwidgets-afresh"));
    count();
  };
  form.onsubmit = (event) => event.preventDefault();
  addEventListener("epiwidgets-work", count);
  addEventListener("storage", count);
  count();
}
