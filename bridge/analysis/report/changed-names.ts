import { reallyChanged } from './outcomes.ts'
import { hookCallOf, type LoggedRender, type RenderLog } from './renders.ts'
import { hookUseAt } from './wakes.ts'

const isSetter = (name: string): boolean => /^(set[A-Z]|dispatch$)/.test(name)

/** The variables that have really changed in a render: in its component, and in the custom hooks that woke it. */
export function changedNames(log: RenderLog, { row, component }: LoggedRender): string[] {
  return row.causes.filter(reallyChanged).flatMap((cause) => {
    if (cause.kind === 'props') return [...(cause.changes ?? cause.names), 'props']
    if (cause.kind === 'parent' || cause.kind === 'mount') return []
    const { call, ownCall } = hookUseAt(hookCallOf(cause, component, log), component)
    const results = [call, ownCall].flatMap((one) => {
      if (/\buse(State|Reducer)$/.test(one?.name ?? '')) return one!.results.slice(0, 1)
      // Where the result is taken apart by keys, only those that changed count.
      const keys = one?.results.filter((name) => cause.changes?.includes(name))
      return keys?.length ? keys : (one?.results ?? [])
    })
    return [...results, ...(cause.kind === 'state' ? cause.names : [])].filter((name) => !isSetter(name))
  })
}
