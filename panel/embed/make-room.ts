export type Side = 'bottom' | 'right'

/** The dock's width or height as CSS, from its share of the window. */
export const dockSize = (side: Side, percent: number): string =>
  `max(${percent}${side === 'bottom' ? 'dvh' : 'vw'}, ${side === 'bottom' ? '140px' : 'min(320px, 100vw)'})`

/**
 * The rules by which the page gives way to the dock. At the side it gets narrower. At the bottom, a page that fills its
 * height gets shorter, and any other can be scrolled further.
 */
export function roomFor(side: Side, size: string): string {
  const rules =
    side === 'right'
      ? `html { width: auto !important; margin-right: ${size} !important }
         body { max-width: 100% !important }
         :where(dialog:modal) { right: ${size} }`
      : `html { max-height: calc(100% - ${size}) !important; scroll-padding-bottom: ${size} }
         html::after { content: ''; display: block; height: ${size} }
         :where(dialog:modal) { bottom: ${size}; max-height: calc(100% - ${size} - 16px) }`
  return `@media screen { ${rules} }`
}
