// A learner's answers, kept in their own browser, and the file to hand in. See docs/formats.md.

const STORED = "epiwidgets:answer:";

// Storage may be switched off or full. The lesson then works, and keeps answers until a reload.
const spare = (globalThis.epiwidgetsSpare ??= new Map());

function recall(key) {
  try {
    const record = JSON.parse(spare.get(key) ?? localStorage.getItem(key));
    return record?.version === 1 ? record : null;
  } catch {
    return null;
  }
}

function remember(key, changes) {
  const text = JSON.stringify({ ...recall(key), version: 1, ...changes });
  try {
    localStorage.setItem(key, text);
    spare.delete(key);
  } catch {
    spare.set(key, text);
  }
  dispatchEvent(new Event("epiwidgets-work"));
}

function storedKeys() {
  try {
    return [...new Set([...Object.keys(localStorage), ...spare.keys()])].filter((key) =>
      key.startsWith(STORED),
    );
  } catch {
    return [...spare.keys()];
  }
}

function answers() {
  const records = storedKeys().map(recall);
  const order = (record) => `${record.lesson} ${record.heading}`;
  return records
    .filter((record) => record?.given || record?.shown)
    .sort((a, b) => order(a).localeCompare(order(b), "en", { numeric: true }));
}

function handIn(name) {
  const sheet = document.implementation.createHTMLDocument("My work");
  const add = (parent, tag, textContent = "") =>
    parent.appendChild(Object.assign(sheet.createElement(tag), { textContent }));
  sheet.documentElement.lang = "en";
  add(sheet.head, "meta").setAttribute("charset", "utf-8");
  add(
    sheet.head,
    "style",
    `body { max-width: 52em; margin: 2em auto; padding: 0 1em; font: 15px/1.4 sans-serif }
     table { width: 100%; border-collapse: collapse } tr { break-inside: avoid }
     th, td { padding: 6px 10px 6px 0; border-top: 1px solid #bbb; text-align: left; vertical-align: top }`,
  );
  add(sheet.body, "h1", "My work");
  add(sheet.body, "p", `Name: ${name || "_".repeat(30)} · ${new Date().toLocaleDateString()}`);
  let lesson, table;
  for (const record of answers()) {
    if (record.lesson !== lesson) {
      add(sheet.body, "h2", (lesson = record.lesson));
      table = add(sheet.body, "table");
      const head = add(table, "tr");
      for (const text of ["", "Question", "My answer", "Result"]) add(head, "th", text);
    }
    const result = [
      { right: "Right", wrong: "Not yet right" }[record.outcome],
      record.tries > 1 && `${record.tries} tries`,
      record.shown && "looked at the answer",
    ];
    const row = add(table, "tr");
    const cells = [record.heading, record.question, record.given, result.filter(Boolean).join(", ")];
    for (const text of cells) add(row, "td", text ?? "");
  }
  if (!table) add(sheet.body, "p", "No answers yet.");
  return `<!DOCTYPE html>\n${sheet.documentElement.outerHTML}`;
}

// The box at the end of a lesson. It needs no kernel, so it works after that has gone.
function renderWork(form) {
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
