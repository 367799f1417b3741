// All that a widget carries itself. The rest comes from the kit (kit.py), once for each page.

const kits = (globalThis.epiwidgetsKits ??= new Map());

// The modules arrive as text, so each import is pointed at an address made for it here.
function load(kit) {
  const style = Object.assign(document.createElement("style"), { textContent: kit.get("styles") });
  document.head.append(style);
  const sources = kit.get("modules");
  const addresses = {};
  function address(name) {
    if (!addresses[name]) {
      const linked = sources[name].replace(/from "\.\/(.+)"/g, (_, to) => `from "${address(to)}"`);
      addresses[name] = URL.createObjectURL(new Blob([linked], { type: "text/javascript" }));
    }
    return addresses[name];
  }
  return import(address("view.js"));
}

async function render({ model, el }) {
  if (!CSS.supports("selector(&)") || !CSS.supports("selector(:has(a))")) {
    el.textContent = "This browser is too old to show this part. Please use a newer one.";
    return;
  }
  const kit = await model.widget_manager.get_model(model.get("kit"));
  if (kit.comm_live === false && !kit.comm) return; // only saved state, and the saved picture stays
  const edition = kit.get("edition"); // the notebooks of one JupyterLab may run different ones
  if (!kits.has(edition)) kits.set(edition, load(kit));
  return (await kits.get(edition)).render(model, el, kit.get("user"));
}

export default { render };
