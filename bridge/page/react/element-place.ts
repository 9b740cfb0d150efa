import { textOf } from './call-stack.ts'
import { descend, isComponent, MEMO_WRAPPER, type Fiber } from './fiber.ts'

/** A stack in React 19, and a place in the source in React 18. */
export type ElementPlace = string | { file: string; line: number; column: number }

interface Debugged extends Fiber {
  _debugOwner?: Fiber | null
  _debugStack?: Error | null
  _debugSource?: { fileName?: unknown; lineNumber?: unknown; columnNumber?: unknown } | null
}

function ownPlaceOf({ _debugStack: stack, _debugSource: source }: Debugged): ElementPlace | undefined {
  if (stack) return textOf(stack)
  const { fileName: file, lineNumber: line, columnNumber: column } = source ?? {}
  if (typeof file !== 'string' || typeof line !== 'number') return
  return { file, line, column: typeof column === 'number' ? column : 1 }
}

/** Where the JSX of a fiber was written. Only a development build knows. */
export const elementPlaceOf = (fiber: Fiber): ElementPlace | undefined =>
  ownPlaceOf(fiber.return?.tag === MEMO_WRAPPER ? fiber.return : fiber)

/** The place of an element that a component wrote, which tells its script and its file. */
export function elementPlaceInside(component: Fiber): ElementPlace | undefined {
  if (!('_debugOwner' in component)) return
  let place: ElementPlace | undefined
  descend(component, (fiber: Debugged) => {
    const owner = fiber._debugOwner
    if (!place && owner && (owner === component || owner === component.alternate)) place = ownPlaceOf(fiber)
    return !place && !isComponent(fiber)
  })
  return place
}
