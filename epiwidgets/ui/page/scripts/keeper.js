// Carries a lab's record between the browser's storage and the kernel, which decides what is in it
// (keeper.py). The page's one rule is never to write over a record that the kernel has not seen.

import { parsed, readText, writeText } from "./storage.js";

const UNKNOWN = Symbol("unknown");
const keepers = new Map(); // the form that keeps each record

// `key` is a function, since a notebook can be renamed.
export function runKeeper({ form, send, extras, signal }, key) {
  let told = UNKNOWN; // the record as the kernel has it, in the storage's own text

  // A notebook can show two labs of one key. Only one is saved, or each would follow the other.
  function keeps() {
    if (!keepers.get(key())?.isConnected) keepers.set(key(), form);
    return keepers.get(key()) === form;
  }

  extras.push(({ action }) => {
    if (!keeps() || action === "sketch") return null; // whose answer has no new picture
    const text = readText(key());
    if (text === told) return null;
    told = text;
    return { stored: parsed(text) };
  });

  function catchUp() {
    if (told !== UNKNOWN && readText(key()) !== told && !document.hidden) sync();
  }
  const sync = () => send({ action: "sync", name: " sync" });

  form.addEventListener("patch", ({ detail: { patch } }) => {
    if (!("store" in patch) || !keeps()) return;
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
