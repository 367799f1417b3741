// Makes elements. Text always goes in as text.

export function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (element.getAttribute(name) !== `${value}`) element.setAttribute(name, value);
  }
  return element;
}

function filled(element, attributes, content) {
  set(element, attributes).append(...[content].flat());
  return element;
}

export function make(tag, attributes = {}, content = []) {
  return filled(document.createElement(tag), attributes, content);
}

export function draw(tag, attributes = {}, content = []) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, content);
}

export function button(text, attributes, onclick) {
  return Object.assign(make("button", { type: "button", ...attributes }, text), { onclick });
}

// Writing the same text again would still make the browser lay the page out. A text node is kept,
// because a new one has every :has() in the styles around it tested again.
export function write(element, text) {
  if (element.textContent === text) return;
  const { firstChild, lastChild } = element;
  if (text && firstChild instanceof Text && firstChild === lastChild) firstChild.data = text;
  else element.textContent = text;
}

// Makes an element's content equal to another's, and keeps each node that it can.
export function match(old, fresh) {
  const [olds, news] = [[...old.childNodes], [...fresh.childNodes]];
  for (const spare of olds.slice(news.length)) spare.remove();
  news.forEach((node, i) => {
    const kept = olds[i];
    if (!kept) old.append(node);
    else if (kept.nodeName !== node.nodeName) kept.replaceWith(node);
    else if (kept.isEqualNode(node)) return;
    else if (!node.attributes) kept.nodeValue = node.nodeValue;
    else {
      for (const name of kept.getAttributeNames()) {
        if (!node.hasAttribute(name)) kept.removeAttribute(name);
      }
      for (const { name, namespaceURI, value } of node.attributes) {
        if (kept.getAttribute(name) !== value) kept.setAttributeNS(namespaceURI, name, value);
      }
      match(kept, node);
    }
  });
}

export const tone = (colour) =>
  `--ew-tone: ${colour.startsWith("#") ? colour : `var(--ew-${colour})`}`;
export const prefersStillness = () => matchMedia("(prefers-reduced-motion: reduce)").matches;
