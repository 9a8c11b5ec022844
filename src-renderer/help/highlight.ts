/** Marks the matches in an element's text, for `::highlight(found)`. */
export function highlight(element: Element, patterns: RegExp[]): void {
  const found = new Highlight();
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    const text = node.textContent!;
    for (const match of patterns.flatMap((pattern) => [...text.matchAll(pattern)])) {
      const range = new Range();
      range.setStart(node, match.index);
      range.setEnd(node, match.index + match[0].length);
      found.add(range);
    }
  }
  CSS.highlights.set('found', found);
}
