// Fills the bar above a lesson with its sections and its progress. It needs no kernel.

const bar = document.querySelector(".ew-nav");
const [menu, score] = [bar.querySelector("details"), bar.querySelector(".ew-score")];
const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

const sections = [...document.querySelectorAll("main :is(h1, h2)")].map((heading, index) => {
  heading.id ||= `section-${index}`;
  const link = make("a", {
    href: `#${heading.id}`,
    textContent: heading.textContent.replace("¶", ""),
  });
  menu.lastElementChild.appendChild(make("li")).append(link);
  return { heading, link };
});
menu.style.visibility = sections.length ? "" : "hidden";

function showPlace() {
  const passed = ({ heading }) => heading.getBoundingClientRect().top < innerHeight / 3;
  const current = sections.filter(passed).at(-1) ?? sections[0];
  const length = document.documentElement.scrollHeight - innerHeight;
  bar.style.setProperty("--ew-read", length > 0 ? scrollY / length : 0);
  if (!current || current.link.hasAttribute("aria-current")) return;
  menu.querySelector("[aria-current]")?.removeAttribute("aria-current");
  current.link.setAttribute("aria-current", "location");
  menu.querySelector("summary span").textContent = current.link.textContent;
}

function showScore() {
  const solved = [...document.querySelectorAll(".ew-task")].map((t) => t.dataset.state === "right");
  if (!solved.length) return;
  score.replaceChildren(
    ...solved.map((right) => make("i", { className: right ? "ew-right" : "" })),
    make("span", { textContent: `${solved.filter(Boolean).length} of ${solved.length} right` }),
  );
}

new MutationObserver((changes) => {
  if (changes.some(({ target }) => target.matches(".ew-task"))) showScore();
}).observe(document.querySelector("main"), { subtree: true, attributeFilter: ["data-state"] });
addEventListener("scroll", showPlace, { passive: true });
addEventListener("click", ({ target }) => {
  if (!target.closest(".ew-nav summary")) menu.open = false;
});
menu.addEventListener("keydown", ({ key }) => {
  if (key !== "Escape") return;
  menu.open = false;
  menu.firstElementChild.focus();
});
showPlace();
