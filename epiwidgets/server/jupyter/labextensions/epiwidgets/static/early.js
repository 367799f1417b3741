// anywidget calls AbortSignal.any before it runs any code of ours, and Safari has that only from
// 17.4. Voilà and JupyterLab both load an extension first, so this one supplies it, and no plugin.

AbortSignal.any ??= (signals) => {
  const joined = new AbortController();
  for (const signal of signals) {
    if (signal.aborted) joined.abort(signal.reason);
    signal.addEventListener("abort", () => joined.abort(signal.reason), { signal: joined.signal });
  }
  return joined.signal;
};

globalThis._JUPYTERLAB ??= {};
globalThis._JUPYTERLAB.epiwidgets = { init() {} };
