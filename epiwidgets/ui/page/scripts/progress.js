// Marks the start page's list of lessons with what is done, and says where to go on.

import { make } from "./dom.js";
import { lessonAt } from "./place.js";
import { answers, keyOf, recall, remember } from "./storage.js";

export function noteVisit(lesson, tasks) {
  remember(keyOf("lesson", lesson), { tasks, visited: Date.now() });
}

// A lesson that was last opened with the first release has answers, but no list of its tasks.
function standing(link, records) {
  const lesson = lessonAt(link.getAttribute("href"));
  const { tasks, visited = 0 } = recall(keyOf("lesson", lesson)) ?? {};
  const own = records.filter((record) => record.lesson === lesson);
  const counted = tasks?.map((task) => recall(keyOf("answer", lesson, task))) ?? own;
  const right = counted.filter((record) => record?.outcome === "right").length;
  return { link, visited, right, all: tasks?.length, begun: own.length > 0 };
}

const isDone = ({ right, all }) => right === all;

function inWords(lesson) {
  const { right, all, begun } = lesson;
  if (isDone(lesson)) return "✓ Done";
  if (!right) return begun ? "Begun" : "";
  return all ? `${right} of ${all} tasks right` : `${right} right`;
}

// The lesson last worked on, or the first unfinished one after it.
function goingOn(lessons) {
  const begun = lessons.filter((lesson) => lesson.begun);
  const last = lessons.indexOf(begun.sort((a, b) => a.visited - b.visited).at(-1));
  if (last < 0) return null;
  return [...lessons.slice(last), ...lessons].find((lesson) => !isDone(lesson));
}

export function showProgress() {
  const links = [...document.querySelectorAll(".ew-cards li a[href]")];
  if (!links.length) return;
  const records = answers();
  const lessons = links.map((link) => standing(link, records));
  const next = goingOn(lessons);
  for (const lesson of lessons) {
    const card = lesson.link.closest("li");
    card.querySelector(".ew-standing")?.remove();
    card.classList.toggle("ew-done", isDone(lesson));
    card.classList.toggle("ew-up-next", lesson === next);
    card.style.setProperty("--ew-done", lesson.right / lesson.all || 0);
    if (inWords(lesson)) card.append(make("span", { class: "ew-standing" }, inWords(lesson)));
  }
  for (const go of document.querySelectorAll(".ew-go")) {
    go.querySelector(".ew-resume")?.remove();
    if (!next) continue;
    const link = next.link.cloneNode(true); // with whatever JupyterLab needs to open it
    link.className = "ew-resume";
    link.prepend(next.begun ? "Go on: " : "Next: ");
    go.prepend(link);
  }
}
