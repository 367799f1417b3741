// Keeps one part over the picture for each mark of a kind, and reuses the parts that are there.

// A part has an `element` and a `take(mark)`. `attach` puts a new element on the page.
export function matchParts(parts, marks, makePart, attach) {
  while (parts.length > marks.length) parts.pop().element.remove();
  marks.forEach((mark, i) => {
    parts[i] ??= makePart();
    if (!parts[i].element.parentNode) attach(parts[i].element);
    parts[i].take(mark);
  });
}
