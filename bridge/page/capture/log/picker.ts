import { inPanel } from '../../react/commits.ts'
import type { Fiber } from '../../react/fiber.ts'
import { instanceOf, mountedInstances } from '../../react/instances.ts'
import { componentAbove } from '../../react/names.ts'

const SWALLOWED = ['pointerdown', 'pointerup', 'mousedown', 'mouseup', 'click']

function componentAt(path: EventTarget[]): Fiber | undefined {
  for (const target of path) {
    const key = Object.keys(target).find((name) => name.startsWith('__reactFiber$'))
    const component = key && componentAbove(Reflect.get(target, key) as Fiber)
    if (component) return mountedInstances([instanceOf(component)])[0]
  }
}

/**
 * Lets a person choose a component by clicking it; the app does not get that click. `onEnd` has no component
 * after Escape. Returns the function that stops it.
 */
export function startPicker(onHover: (fiber?: Fiber) => void, onEnd: (fiber?: Fiber) => void): () => void {
  function handle(event: Event): void {
    const path = event.composedPath()
    if (event.type === 'keydown') {
      if ((event as KeyboardEvent).key !== 'Escape') return
      onEnd()
    } else if (path[0] instanceof Node && inPanel(path[0])) return onHover()
    else if (event.type === 'pointerover') return onHover(componentAt(path))
    else if (event.type === 'click') onEnd(componentAt(path))
    event.preventDefault()
    event.stopImmediatePropagation()
  }
  const types = [...SWALLOWED, 'pointerover', 'keydown']
  for (const type of types) addEventListener(type, handle, true)
  return () => types.forEach((type) => removeEventListener(type, handle, true))
}
