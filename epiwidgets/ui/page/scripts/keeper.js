// Carries a lab's record between the browser's storage and the kernel, which decides what is in it
// (keeper.py). The page's one rule is never to write over a record that the kernel has not seen.

import { readText, writeText } from "./storage.js";

const UNKNOWN = Symbol("unknown");

function parsed(text) {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

// `key` is a function, since a notebook can be renamed.
export function runKeeper({ form, send, extras, signal }, key) {
  let told = UNKNOWN; // the record as the kernel has it, in the storage's own text

  extras.push(() => {
    const text = readText(key());
    if (text === told) return null;
    told = text;
    return { stored: parsed(text) };
  });

  function catchUp() {
    if (told !== UNKNOWN && readText(key()) !== told && !document.hidden) sync();
  }
  const sync = () => send({ action: "sync", name: " sync" });

  form.addEventListener("patch", ({ detail: { patch, message } }) => {
    if (!message || !("store" in patch)) return;
    if (readText(key()) === told) {
      told = patch.store && JSON.stringify(patch.store);
      writeText(key(), told);
    } else {
      // Another tab wrote while this change was under way, and its work stands.
      told = UNKNOWN;
      sync();
    }
  });
  addEventListener("storage", catchUp, { signal });
  document.addEventListener("visibilitychange", catchUp, { signal });
}
