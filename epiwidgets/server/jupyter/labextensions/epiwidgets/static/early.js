// Mends what would stop a lab before any code of its own runs. Voilà and JupyterLab both load an
// extension first.

// anywidget calls this, and Safari has it only from 17.4.
AbortSignal.any ??= (signals) => {
  const joined = new AbortController();
  for (const signal of signals) {
    if (signal.aborted) joined.abort(signal.reason);
    signal.addEventListener("abort", () => joined.abort(signal.reason), { signal: joined.signal });
  }
  return joined.signal;
};

// anywidget gives a model two seconds to start, with no setting for it. On a page that is busy for
// so long, the model is shown but never hears its kernel. Other callers keep their deadlines.
const timeout = AbortSignal.timeout?.bind(AbortSignal);
AbortSignal.timeout &&= (ms) =>
  ms === 2000 && new Error().stack?.includes("/anywidget/")
    ? new AbortController().signal
    : timeout(ms);

// The widget manager looks for a model for two seconds, but not after its last pause. If the page
// was busy just then, a model that has arrived meanwhile stays "not found" for good.
const lookAgain = {
  id: "epiwidgets:look-again",
  autoStart: true,
  activate(app) {
    app.widgetManagerPromise?.promise.then((manager) => {
      const find = manager.get_model.bind(manager);
      manager.get_model = (id) =>
        find(id).catch((error) => (manager.has_model(id) ? find(id) : Promise.reject(error)));
    });
  },
};

globalThis._JUPYTERLAB ??= {};
globalThis._JUPYTERLAB.epiwidgets = { init() {}, get: async () => () => lookAgain };
