// What this browser keeps for a learner: answers, labs' settings, and the lessons visited.
// See docs/formats.md.

const SHARED = "epiwidgets:";
let ours = SHARED; // the start of every key

// Storage may be switched off or full. The lesson then works, and keeps answers until a reload.
const spare = (globalThis.epiwidgetsSpare ??= new Map());

export const keyOf = (...parts) => ours + parts.join(":");
export const isKept = () => spare.size === 0;

export function readText(key) {
  try {
    return spare.get(key) ?? localStorage.getItem(key);
  } catch {
    return null;
  }
}

// The text null removes the entry.
export function writeText(key, text) {
  spare.delete(key);
  try {
    if (text === null) localStorage.removeItem(key);
    else localStorage.setItem(key, text);
  } catch {
    if (text !== null) spare.set(key, text);
  }
}

// Under a hub, each user of a browser has entries of their own. The first two releases did not say
// whose an entry was, so each user starts with a copy of those.
export function storeFor(user) {
  if (!user) return;
  const name = encodeURIComponent(user);
  ours = `epiwidgets@${name}:`;
  const copied = `epiwidgets-copied@${name}`;
  const shared = storedKeys(SHARED);
  if (readText(copied) || !shared.length) return;
  for (const key of shared) {
    const own = ours + key.slice(SHARED.length);
    if (readText(own) === null) writeText(own, readText(key));
  }
  // If the storage is full, the copies end with this page, and the next one must make them again.
  if (isKept()) writeText(copied, "1");
}

// Returns null for a text that is damaged.
export function parsed(text) {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

export function recall(key) {
  const record = parsed(readText(key));
  return record?.version === 1 ? record : null;
}

function store(key, changes) {
  writeText(key, JSON.stringify({ ...recall(key), version: 1, ...changes }));
}

const announce = () => dispatchEvent(new Event("epiwidgets-work"));

export function remember(key, changes) {
  store(key, changes);
  announce();
}

const forget = (key) => writeText(key, null);

// Under a hub this also removes the entries that name no user, or the next user would get them.
export function forgetAll() {
  for (const key of [...storedKeys(ours), ...storedKeys(SHARED)]) forget(key);
}

function storedKeys(prefix) {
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
