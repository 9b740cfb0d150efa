/**
 * Styles a document or a shadow root, and returns the function that undoes it. A constructed sheet passes any
 * content security policy; the nonce is for browsers that need a `<style>` element.
 */
export function adoptCss(root: Document | ShadowRoot, css: string, nonce?: string): () => void {
  const page = root.ownerDocument ?? root
  if (root.adoptedStyleSheets && page.defaultView) {
    const sheet = new page.defaultView.CSSStyleSheet()
    sheet.replaceSync(css)
    root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet]
    return () => {
      root.adoptedStyleSheets = root.adoptedStyleSheets.filter((other) => other !== sheet)
    }
  }
  const style = page.createElement('style')
  if (nonce) style.nonce = nonce
  style.textContent = css
  ;('head' in root ? root.head : root).append(style)
  return () => style.remove()
}
