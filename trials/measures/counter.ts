import type { CounterHooks } from '../hosting/add-counters.ts'

interface Fiber {
  tag: number
  type: { render?: unknown }
  pendingProps: { children?: unknown }
  return: Fiber | null
  child: Fiber | null
  sibling: Fiber | null
}

export interface Counted {
  /** Committed renders, by the text of the component's function. */
  committed: [code: string, renders: number][]
  /** Calls whose work React threw away, because it suspended or started again. */
  discarded: number
}

export interface Counter extends CounterHooks<Fiber> {
  result(): Counted
}

/**
 * Runs in the page. It counts React's calls of components as they are made, where Storelens compares two trees
 * after a commit, so the two share no code and no method.
 */
export function startCounter(): void {
  const [ELEMENT, CONSUMER, FORWARD_REF] = [5, 9, 11]
  const called = new Map<object, Map<Fiber, unknown>>()
  const committed = new Map<string, number>()
  let current = new Map<Fiber, unknown>()
  let discarded = 0

  function isIn(tree: Fiber, fiber: Fiber): boolean {
    let child = fiber.return?.child
    while (child && child !== fiber) child = child.sibling
    return fiber === tree || (!!child && isIn(tree, fiber.return!))
  }

  const trialCounter: Counter = {
    start(root) {
      discarded += called.get(root)?.size ?? 0
      called.set(root, (current = new Map()))
    },
    call(fiber) {
      // React keeps the status of a <form> with an action in hooks, but that is no component.
      if (fiber.tag !== ELEMENT)
        current.set(fiber, fiber.tag === FORWARD_REF ? fiber.type.render : fiber.type)
    },
    read: (fiber) => fiber.tag === CONSUMER && current.set(fiber, fiber.pendingProps.children),
    commit(root, tree) {
      for (const [fiber, component] of called.get(root) ?? []) {
        const code = String(component)
        if (isIn(tree, fiber)) committed.set(code, (committed.get(code) ?? 0) + 1)
        else discarded++
      }
      called.delete(root)
    },
    result: () => ({ committed: [...committed], discarded }),
  }
  Object.assign(globalThis, { trialCounter })
}
