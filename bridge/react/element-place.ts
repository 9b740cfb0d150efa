import { textOf } from './call-stack.ts'
import { descend, isComponent, MEMO_WRAPPER, type Fiber } from './fiber.ts'

/** A stack in React 19, and a place in the source in React 18. */
export type ElementPlace = string | { file: string; line: number; column: number }

interface Debugged extends Fiber {
  _debugOwner?: Fiber | null
  _debugStack?: Error | null
  _debugSource?: { fileName?: unknown; lineNumber?: unknown; columnNumber?: unknown } | null
}

/** Where the JSX of a fiber was written. Only a development build knows. */
export function elementPlaceOf(fiber: Fiber): ElementPlace | undefined {
  const { _debugStack: stack, _debugSource: source } = (
    fiber.return?.tag === MEMO_WRAPPER ? fiber.return : fiber
  ) as Debugged
  if (stack) return textOf(stack)
  const { fileName: file, lineNumber: line, columnNumber: column } = source ?? {}
  if (typeof file !== 'string' || typeof line !== 'number') return
  return { file, line, column: typeof column === 'number' ? column : 1 }
}

/** The stack of an element that a component wrote, which tells its script. Only React 19 in development has one. */
export function stackInside(component: Fiber): string | undefined {
  if (!('_debugStack' in component)) return
  let stack: string | undefined
  descend(component, (fiber: Debugged) => {
    const owner = fiber._debugOwner
    if (!stack && fiber._debugStack && owner && (owner === component || owner === component.alternate))
      stack = textOf(fiber._debugStack)
    return !stack && !isComponent(fiber)
  })
  return stack
}
