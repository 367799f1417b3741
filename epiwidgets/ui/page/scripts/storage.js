// What this browser keeps for a learner: answers, labs' settings, and the lessons visited.
// See docs/formats.md.

const OURS = "epiwidgets:";

// Storage may be switched off or full. The lesson then works, and keeps answers until a reload.
const spare = (globalThis.epiwidgetsSpare ??= new Map());

export const keyOf = (...parts) => OURS + parts.join(":");
export const isKept = () => spare.size === 0;

export function recall(key) {
  try {
    const record = JSON.parse(spare.get(key) ?? localStorage.getItem(key));
    return record?.version === 1 ? record : null;
  } catch {
    return null;
  }
}

function store(key, changes) {
  const text = JSON.stringify({ ...recall(key), version: 1, ...changes });
  try {
    localStorage.setItem(key, text);
    spare.delete(key);
  } catch {
    spare.set(key, text);
  }
}

const announce = () => dispatchEvent(new Event("epiwidgets-work"));

export function remember(key, changes) {
  store(key, changes);
  if (!key.startsWith(keyOf("lab"))) announce();
}

export function forget(key) {
  spare.delete(key);
  try {
    localStorage.removeItem(key);
  } catch {
    // Then nothing was kept there.
  }
}

export function storedKeys(prefix = OURS) {
  let keys = [...spare.keys()];
  try {
    keys = [...new Set([...Object.keys(localStorage), ...keys])];
  } catch {
    // The spare ones are all that there is.
  }
  return keys.filter((key) => key.startsWith(prefix));
}

// Moves an answer from a name that its question once had to its key. `formerly` maps each such
// name to the keys of the question's options, by their wording then.
export function adopt(lesson, { key, kind, formerly }) {
  for (const [name, options] of Object.entries(formerly)) {
    const tasks = recall(keyOf("lesson", lesson))?.tasks;
    if (tasks?.includes(name)) {
      const renamed = tasks.map((task) => (task === name ? key : task));
      store(keyOf("lesson", lesson), { tasks: renamed });
    }
    const [from, to] = [name, key].map((each) => keyOf("answer", lesson, each));
    const record = recall(from);
    if (!record || recall(to)) continue;
    if (Object.hasOwn(options, record.given)) record.choice = options[record.given];
    if (Object.hasOwn(options, record.draft)) record.draft = options[record.draft];
    store(to, { ...record, kind });
    // If the storage is full, the old entry is the only one that outlasts this page.
    if (!spare.has(to)) forget(from);
    queueMicrotask(announce); // not at once, since a lab may be halfway through a new picture
  }
}

// An answer whose task has been cut is kept, and marked as dropped.
function answerAt(key) {
  const record = recall(key);
  if (!record) return null;
  const tasks = recall(keyOf("lesson", record.lesson))?.tasks;
  return { ...record, dropped: isTask(record) && tasks && !tasks.includes(key.split(":").at(-1)) };
}

export function answers() {
  const order = (record) => `${record.lesson} ${record.heading}`;
  return storedKeys(keyOf("answer", ""))
    .map(answerAt)
    .filter((record) => record?.given || record?.shown)
    .sort((a, b) => order(a).localeCompare(order(b), "en", { numeric: true }));
}

export function isTask({ kind, heading }) {
  if (kind) return !["prediction", "sketch"].includes(kind);
  return heading?.startsWith("Task"); // the first two releases stored no kind
}

// Calls back whenever answers change, here or in another tab.
export function onWork(listener, signal) {
  for (const type of ["epiwidgets-work", "epiwidgets-afresh", "storage"]) {
    addEventListener(type, listener, { signal });
  }
}
