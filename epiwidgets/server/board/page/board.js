// The board: asks the server for news, and shows the invitation or one question at a time.

import { make, match, write } from "../../../ui/page/scripts/dom.js";
import { chooseAddress, invite, inviteInBrief } from "./invitation.js";
import { isTask, plain, slideOf, stepsOf } from "./questions.js";
import { drawChart } from "./space.js";

const EVERY = 1000; // milliseconds
const PATIENCE = 5000;
const AWAY =
  "The server does not answer. This is the last that it sent, and the board keeps trying.";
const RESTARTED =
  "The server has been restarted. Open the new address of the board that it printed.";

const part = (id) => document.getElementById(id);
const chosen = () => location.hash.slice(1);
const address = (question) => encodeURIComponent(question.id);
const steps = new Map(); // how much of each question the teacher has uncovered
let state = { invitation: null, present: 0, questions: [], results: null };

const results = () => (state.results && address(state.results) === chosen() ? state.results : null);
const step = () => steps.get(chosen()) ?? 0;

// In place, so that the focus and the scrolling stay where they are.
const fill = (id, content) => match(part(id), make("div", {}, content));

function entry(question) {
  const { heading, count, right } = question;
  const current = address(question) === chosen() ? { "aria-current": "page" } : {};
  const link = { href: `#${address(question)}`, class: isTask(question) ? "task" : "guess" };
  return make("a", { ...link, ...current }, [
    make("b", {}, heading),
    make("span", {}, isTask(question) ? `${right} of ${count} right` : `${count} in`),
    make("small", {}, plain(question.question)),
  ]);
}

function showList() {
  const focused = document.activeElement.closest("#questions a")?.hash;
  const lines = state.questions.flatMap((question, i) => {
    const title = make("h2", {}, question.title.replace(" · epiwidgets", ""));
    return [
      ...(question.lesson === state.questions[i - 1]?.lesson ? [] : [title]),
      entry(question),
    ];
  });
  const none = make("p", {}, "Each prediction and task appears here with its first answer.");
  fill("questions", lines.length ? lines : none);
  // A new question above moves the others down by one link.
  if (focused)
    part("questions").querySelector(`[href="${focused}"]`)?.focus({ preventScroll: true });
  part("clear").hidden = !lines.length;
}

function neighbour(by) {
  const order = ["", ...state.questions.map(address)];
  return order[Math.max(order.indexOf(chosen()), 0) + by];
}

function show() {
  const question = results();
  const awaited = !question && state.questions.some((each) => address(each) === chosen());
  document.body.classList.toggle("inviting", !question && !awaited);
  fill("join", inviteInBrief(state));
  showList();
  if (awaited) return;
  const [above, charted, below] = question
    ? slideOf(question, step(), state.present)
    : [invite(state), false, []];
  part("slide").className = question && isTask(question) ? "task" : "guess";
  fill("above", above);
  fill("below", below);
  part("space").hidden = !charted;
  const next = question && stepsOf(question)[step()];
  write(part("forward"), next ?? "");
  part("forward").hidden = !next;
  part("hide").hidden = !question || !step();
  part("previous").setAttribute("aria-disabled", neighbour(-1) === undefined);
  part("next").setAttribute("aria-disabled", neighbour(1) === undefined);
  if (charted) drawChart(part("space"), question, step());
  else part("space").replaceChildren();
}

let asked = 0;
let timer;
async function ask(method = "GET") {
  const mine = ++asked;
  clearTimeout(timer);
  let [news, trouble] = [state, AWAY];
  try {
    const options = { method, signal: AbortSignal.timeout(PATIENCE) };
    const reply = await fetch(`/board/answers?question=${chosen()}`, options);
    if (reply.status === 204) return ask();
    if (reply.ok) [news, trouble] = [await reply.json(), ""];
    // The class code has changed too, most likely, and must not stay on the wall.
    if (reply.status === 404) [news, trouble] = [{ ...state, invitation: null }, RESTARTED];
  } catch {
    // The notice says so.
  }
  if (mine !== asked) return;
  timer = setTimeout(ask, EVERY);
  const same =
    JSON.stringify(news) === JSON.stringify(state) && trouble === part("trouble").textContent;
  state = news;
  write(part("trouble"), trouble);
  if (!same || trouble) show();
}

function uncover(to) {
  if (!results()) return;
  const focused = document.activeElement.matches("#forward, #hide");
  steps.set(chosen(), to);
  show();
  if (focused) part(part("forward").hidden ? "hide" : "forward").focus();
}

function go(by) {
  if (neighbour(by) !== undefined) location.hash = neighbour(by);
}

// The second click of a double click would give the truth away.
part("forward").onclick = ({ detail }) => detail < 2 && uncover(step() + 1);
part("hide").onclick = () => uncover(0);
part("previous").onclick = () => go(-1);
part("next").onclick = () => go(1);
part("above").onclick = ({ target }) => {
  if (!target.matches(".addresses button")) return;
  chooseAddress(target.value);
  show();
};
part("clear").onclick = () => {
  if (!confirm("Remove every answer from the board? Learners keep their own.")) return;
  steps.clear();
  location.hash = "";
  ask("DELETE");
};
addEventListener("keydown", (event) => {
  const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (by && !event.altKey && !event.metaKey) go(by);
});
addEventListener("hashchange", () => {
  show();
  scrollTo(0, 0);
  const list = part("questions");
  const current = list.querySelector("[aria-current]");
  if (list.scrollHeight > list.clientHeight) current?.scrollIntoView({ block: "nearest" });
  ask();
});
addEventListener("resize", show);
ask();
