// What is known of one subscription: what changed in it, what its component reads, and what its library offers.
import { codeSpan } from '../../protocol/code-spans.ts'
import { libraryOf } from '../libraries/index.ts'
import type { Subscription } from '../libraries/library.ts'
import { codeOfCall, codeOfPlace, joined, listNames } from '../rules/wording.ts'
import { reallyChanged } from './outcomes.ts'
import { countOf, isUpdate, type LoggedRender, type RenderLog } from './renders.ts'
import { mainCauseOf, type WakeGroup } from './wakes.ts'

const LONGEST_VALUE = 40

/** The paths of a store, or the keys of a value, that changed in these wakes. */
export function changesIn(wakes: readonly LoggedRender[]): string[] {
  const causes = wakes.map((wake) => mainCauseOf(wake)!)
  const changes = causes.flatMap(({ kind, names, changes = [] }) => (kind === 'store' ? names : changes))
  return [...new Set(changes)].filter(Boolean)
}

/** The keys that the component reads from the hook's result, if the source says. */
export function keysReadBy({ call, ownCall, component }: WakeGroup): readonly string[] | undefined {
  const calls = component.body?.calls
  // With no stack, a component's only hook call is still the one that woke it.
  return call?.keys ?? (ownCall ?? (calls?.length === 1 ? calls[0] : undefined))?.keys
}

export function subscriptionOf(
  group: WakeGroup,
  wakes: readonly LoggedRender[],
  log: RenderLog,
): Subscription {
  const children = wakes[0]!.neighbours.filter(({ parent }) => parent === wakes[0])
  return {
    ...group,
    changes: changesIn(wakes),
    components: log.components.all,
    wrapped: children[0]?.component,
  }
}

export const leversOf = ({ from, component }: WakeGroup) => libraryOf(from ?? component.library)

/** As "`useLocation()`", or with no source "its subscription to `cart`". */
export function codeOfSubscription({ hook, cause }: WakeGroup): string {
  if (hook?.name)
    return codeOfCall(
      hook.via.hook && /^use(State|Reducer|SyncExternalStore|Context)?$/.test(hook.name)
        ? hook.via.hook
        : hook.name,
    )
  if (cause.kind === 'context') return `the context ${listNames(cause.names)}`
  return cause.store ? `its subscription to ${codeSpan(cause.store)}` : 'a hook'
}

/** What changed, as "`user.visits`" or "its value, from `/a` to `/b`". */
export function codeOfChange(wakes: readonly LoggedRender[]): string {
  const changes = changesIn(wakes)
  if (changes.length) return listNames(changes)
  const { kind } = mainCauseOf(wakes[0]!)!
  const { before, after } = wakes[0]!.row.values.find((value) => value.kind === kind) ?? {}
  const texts = [before, after].map((value) => (/^(string|number)$/.test(typeof value) ? `${value}` : ''))
  const isShort = texts.every((text) => text && text.length <= LONGEST_VALUE)
  return isShort ? `its value, such as from ${codeSpan(texts[0]!)} to ${codeSpan(texts[1]!)}` : 'its value'
}

/** The other hook calls that woke the component in most of these wakes, and have to go too. */
export function otherCallsIn(wakes: readonly LoggedRender[]): string {
  const counts = new Map<string, number>()
  for (const wake of wakes) {
    const main = mainCauseOf(wake)!
    const others = wake.row.causes.filter(
      (cause) =>
        (isUpdate(cause) || cause.kind === 'context') && cause.via && cause.via.at.line !== main.via?.at.line,
    )
    const calls = others.filter(reallyChanged)
    for (const text of new Set(calls.map(({ via }) => `${codeOfCall(via!.hook)} at ${codeOfPlace(via!.at)}`)))
      counts.set(text, (counts.get(text) ?? 0) + wake.weight)
  }
  return joined(
    [...counts]
      .filter(([, count]) => count * 2 > countOf(wakes))
      .map(([text]) => text)
      .slice(0, 3),
  )
}
