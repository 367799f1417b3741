// What only the page knows: where the notebook is, and how its reader writes numbers.

export const lessonAt = (address) =>
  decodeURIComponent(address.replace(/[?#].*/, "")).replace(/.*\/|\.ipynb$/g, "");

// Jupyter's own pages have this. Colab and VS Code show an output in a frame of their own.
export const jupyterConfig = () => document.getElementById("jupyter-config-data")?.textContent;

const decimalComma = (1.5).toLocaleString(navigator.language).includes(",");
let settings; // read once, since a lab asks where it is after every move

export function surroundings(model) {
  settings ??= JSON.parse(jupyterConfig() ?? "null");
  const base = settings?.baseUrl ?? "/";
  // In JupyterLab the address names the tab in front, which may be another notebook.
  const own = model.widget_manager?.context?.localPath
    ?.split("/")
    .map(encodeURIComponent)
    .join("/");
  const inside = location.pathname.slice(base.length);
  const named = inside.match(/(?:voila\/render|tree|notebooks)\/(.+\.ipynb)$/)?.[1];
  const path = (settings && (own ?? named)) ?? "";
  return { origin: location.origin, base, path, lesson: lessonAt(path), decimalComma };
}
