// What this browser keeps for a learner. See docs/formats.md.

export const STORED = "epiwidgets:answer:";

// Storage may be switched off or full. The lesson then works, and keeps answers until a reload.
export const spare = (globalThis.epiwidgetsSpare ??= new Map());

export function recall(key) {
  try {
    const record = JSON.parse(spare.get(key) ?? localStorage.getItem(key));
    return record?.version === 1 ? record : null;
  } catch {
    return null;
  }
}

export function remember(key, changes) {
  const text = JSON.stringify({ ...recall(key), version: 1, ...changes });
  try {
    localStorage.setItem(key, text);
    spare.delete(key);
  } catch {
    spare.set(key, text);
  }
  dispatchEvent(new Event("epiwidgets-work"));
}

export function storedKeys() {
  try {
    return [...new Set([...Object.keys(localStorage), ...spare.keys()])].filter((key) =>
      key.startsWith(STORED),
    );
  } catch {
    return [...spare.keys()];
  }
}

export function answers() {
  const records = storedKeys().map(recall);
  const order = (record) => `${record.lesson} ${record.heading}`;
  return records
    .filter((record) => record?.given || record?.shown)
    .sort((a, b) => order(a).localeCompare(order(b), "en", { numeric: true }));
}
