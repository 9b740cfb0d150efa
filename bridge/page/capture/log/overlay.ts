import type { Fiber } from '../../react/fiber.ts'
import { elementsOf } from '../../react/mounted.ts'
import { nameOf } from '../../react/names.ts'

const MAX_BOXES = 300
const FLASH_MS = 700
const BLUE = '26,115,232'
const GREEN = '24,160,88'
const ORANGE = '232,113,10'
const BOX = 'position:fixed;box-sizing:border-box;border-radius:2px;border:2px solid'
const TAG = 'position:absolute;left:-2px;padding:0 4px;color:#fff;font:11px/16px system-ui;white-space:pre'

/** Draws on the page without touching the app's elements. Its layer is in the document only while it shows something. */
export function createOverlay() {
  let layer: ShadowRoot | undefined
  let outlines: Element[] = []
  let outlined: WeakRef<Fiber>[] = []
  /** The name on the outline, if the panel knows a better one than the page. Empty for none. */
  let label: string | undefined
  const waiting = new Map<Fiber, boolean>()

  function openLayer(): ShadowRoot {
    if (layer) return layer
    const host = document.createElement('storelens-overlay')
    // Styles go through the CSSOM, which a strict content security policy allows.
    host.style.cssText = 'all:initial;position:fixed;z-index:2147483646;pointer-events:none'
    document.documentElement.append(host)
    if (document.querySelector('dialog[open]')) {
      // A modal dialog lies above any z-index.
      host.popover = 'manual'
      host.showPopover?.()
    }
    return (layer = host.attachShadow({ mode: 'open' }))
  }

  function remove(boxes: Element[]): void {
    for (const box of boxes) box.remove()
    if (layer?.firstChild) return
    layer?.host.remove()
    layer = undefined
  }

  /** All is measured before anything is added, so that the page is laid out once. */
  function draw(
    fibers: Iterable<Fiber>,
    colourOf: (fiber: Fiber) => string,
    labelled: boolean,
  ): HTMLElement[] {
    const boxes: HTMLElement[] = []
    for (const fiber of fibers) {
      const colour = colourOf(fiber)
      for (const element of elementsOf(fiber)) {
        const { left, top, width, height } = element.getBoundingClientRect()
        const visible = top + height > 0 && top < innerHeight && left + width > 0 && left < innerWidth
        if (!visible || boxes.length >= MAX_BOXES) continue
        const box = document.createElement('div')
        box.style.cssText = `${BOX} rgb(${colour});background:rgba(${colour},.1);left:${left}px;top:${top}px;width:${width}px;height:${height}px`
        if (labelled && !boxes.length) {
          const tag = box.appendChild(document.createElement('span'))
          tag.style.cssText = `${TAG};background:rgb(${colour});${top < 18 ? 'top:0' : 'bottom:100%'}`
          tag.textContent = label ?? nameOf(fiber).label
        }
        boxes.push(box)
      }
    }
    if (boxes.length) openLayer().append(...boxes)
    return boxes
  }

  function redraw(): void {
    const previous = outlines
    outlines = draw(
      outlined.flatMap((ref) => ref.deref() ?? []),
      () => BLUE,
      label !== '',
    )
    remove(previous)
  }

  function paintFlashes(): void {
    const boxes = draw(waiting.keys(), (fiber) => (waiting.get(fiber) ? ORANGE : GREEN), false)
    waiting.clear()
    for (const box of boxes) box.animate?.({ opacity: [1, 0] }, { duration: FLASH_MS, fill: 'forwards' })
    setTimeout(remove, FLASH_MS, boxes)
  }

  return {
    outline(fibers: readonly Fiber[], name?: string): void {
      label = name
      outlined = fibers.map((fiber) => new WeakRef(fiber))
      if (fibers.length) addEventListener('scroll', redraw, true)
      else removeEventListener('scroll', redraw, true)
      redraw()
    },
    /** Measuring inside a commit would force a layout, so it waits for the next frame. */
    flash(fiber: Fiber, wasted: boolean): void {
      if (document.hidden) return
      if (!waiting.size) requestAnimationFrame(paintFlashes)
      waiting.set(fiber, wasted)
    },
  }
}
