// Whether an element can move into a memoised component of its own.
import { changedNames } from '../report/changed-names.ts'
import type { LoggedRender, RenderLog } from '../report/renders.ts'
import { dependentsOf, elementsNamed, usesAny } from '../report/source.ts'

/** What these return is new when it changes. Any other hook may return one object that changes inside, as a table does. */
const PLAIN_HOOK = /(^|\.)use(State|Reducer|Memo|Callback|Id)$/

/** That component would get all that the element and its children use, so none of it may change, or change in place. */
export function canBeWrapped(
  { component }: LoggedRender,
  writer: LoggedRender | undefined,
  log: RenderLog,
): boolean {
  const body = writer?.component.body
  if (!body) return true
  const results = body.calls.flatMap(({ name, results }) => (PLAIN_HOOK.test(name) ? [] : results))
  const unsafe = dependentsOf(body, [...results, ...changedNames(log, writer)])
  const named = elementsNamed(writer.component, component)
  // It may be written under another name, as `Menu.Root`.
  const candidates = named.length ? named : body.elements
  return !body.elements.some(
    (inner) =>
      candidates.some(({ line, endLine }) => line <= inner.line && inner.endLine <= endLine) &&
      (usesAny(inner, unsafe) || usesAny({ uses: inner.list ?? [] }, unsafe)),
  )
}
