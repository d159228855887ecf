// Returns the page as a reader sees it, as HTML: shadow trees stand in place, and what is meant for browsers without scripts
// is left out. Returns null if that is too long, or the page has replaced itself with about:blank.
function (url, maxLength) {
  const inert = document.implementation.createHTMLDocument();
  const root = inert.importNode(document.documentElement);
  const unfilled = [[document.documentElement, root]];
  for (const [node, copy] of unfilled) {
    // On a form, a property can be hidden by a field of the same name.
    const shadow = node.shadowRoot instanceof ShadowRoot ? node.shadowRoot : null;
    const slotted = node instanceof HTMLSlotElement ? node.assignedNodes() : [];
    for (const child of slotted.length > 0 ? slotted : (shadow ?? node).childNodes) {
      if (child.localName !== 'noscript') {
        unfilled.push([child, copy.appendChild(inert.importNode(child))]);
      }
    }
  }

  // The history API may have moved the page, and with it the meaning of its relative links.
  if (document.baseURI.split('#')[0] !== url) {
    const base = inert.createElement('base');
    base.setAttribute('href', document.baseURI);
    (root.querySelector('head') ?? root).prepend(base);
  }

  const html = `<!DOCTYPE html>\n${root.outerHTML}`.toWellFormed();
  return html.length > maxLength || !location.protocol.startsWith('http') ? null : html;
}
