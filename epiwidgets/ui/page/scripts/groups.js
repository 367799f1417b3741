// Folding groups of controls. One is open at a time, and lies below the row of all their names.

export function runGroups({ form, signal }) {
  const groups = () => [...form.querySelectorAll(".ew-group")];

  function closeOthers({ target }) {
    if (!target.matches(".ew-group[open]")) return;
    for (const group of groups()) group.open = group === target;
  }
  form.addEventListener("toggle", closeOthers, true);

  function height(group) {
    const { open } = group;
    group.open = true; // a closed one cannot be measured
    const controls = group.lastElementChild;
    controls.style.cssText = "top: auto; height: auto"; // on a phone it reaches over the picture
    const pixels = controls.offsetHeight;
    controls.style.cssText = "";
    group.open = open;
    return pixels;
  }

  // With room for the tallest, the chart stays under a finger whose handle opens another group.
  function fit() {
    const row = form.querySelector(".ew-groups");
    row?.style.removeProperty("--ew-tallest");
    row?.style.setProperty("--ew-tallest", `${Math.max(...groups().map(height))}px`);
  }
  form.addEventListener("patch", ({ detail }) => detail.patch.slots?.controls && fit());

  // Under a veil or in a hidden tab the controls have no width, so they are measured on showing.
  let width = 0;
  const resized = new ResizeObserver(([{ contentRect }]) => {
    if (contentRect.width !== width) requestAnimationFrame(fit);
    width = contentRect.width;
  });
  resized.observe(form.querySelector(".ew-controls"));
  signal.addEventListener("abort", () => resized.disconnect());
}
