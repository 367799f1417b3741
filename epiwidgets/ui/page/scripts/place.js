// What only the page knows: where the notebook is, and how its reader writes numbers.

export const lessonAt = (address) =>
  decodeURIComponent(address.replace(/[?#].*/, "")).replace(/.*\/|\.ipynb$/g, "");

export function surroundings(model) {
  const config = JSON.parse(document.getElementById("jupyter-config-data")?.textContent ?? "{}");
  const base = config.baseUrl ?? "/";
  // In JupyterLab the address names the tab in front, which may be another notebook.
  const own = model.widget_manager?.context?.localPath
    ?.split("/")
    .map(encodeURIComponent)
    .join("/");
  const inside = location.pathname.slice(base.length);
  const path = own ?? inside.match(/(?:voila\/render|tree|notebooks)\/(.+\.ipynb)$/)?.[1] ?? "";
  const decimalComma = (1.5).toLocaleString(navigator.language).includes(",");
  return { origin: location.origin, base, path, lesson: lessonAt(path), decimalComma };
}
