// What only the page knows: where the notebook is, and how its reader writes numbers.
export function surroundings() {
  const config = JSON.parse(document.getElementById("jupyter-config-data")?.textContent ?? "{}");
  const base = config.baseUrl ?? "/";
  const inside = location.pathname.slice(base.length);
  const path = inside.match(/(?:voila\/render|tree|notebooks)\/(.+\.ipynb)$/)?.[1] ?? "";
  const decimalComma = (1.5).toLocaleString(navigator.language).includes(",");
  return { origin: location.origin, base, path, decimalComma };
}
