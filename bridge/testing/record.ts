import { formatPath, type Change } from '../../library/probe/data.ts'
import { probe } from '../../library/probe/probe.ts'
import { flushStores } from '../../library/probe/stores.ts'
import type { StorePart } from '../../library/probe/types.ts'
import { createFinder, type Finder } from '../page/stores/finder/finder.ts'
import { isThinned, keepChange } from '../page/stores/kept-change.ts'
import { adviceFor } from '../analysis/report/render-advice.ts'
import type { Cause, Render } from '../protocol/render-facts.ts'
import { storeName } from '../page/capture/store-wakes.ts'
import type { FoundCause } from '../page/capture/causes.ts'
import { wasteChecks } from '../page/capture/waste-checks.ts'
import { observeRenders } from '../page/capture/observer.ts'
import type { SeenRender } from '../page/capture/seen-render.ts'
import type { FoundFault } from '../page/capture/verdict.ts'
import { nameFinding } from '../page/capture/waste.ts'
import type { Report } from '../analysis/report/types.ts'
import { createReportLog } from './report-log.ts'

/** What `record` returns. Both lists are up to date whenever they are read. */
export interface Recording {
  /** The changes of all stores, in order. */
  readonly changes: Change[]
  /** The renders of all roots, commit by commit, parents first. */
  readonly renders: Render[]
  /** The same renders by interaction, with their lines, and the findings: the report that the panel shows. */
  report(): Promise<Report>
  /** Empties both lists, and the report. */
  clear(): void
  /** Ends the recording. The lists keep what they have. */
  stop(this: void): void
}

/**
 * Records store changes and React renders, with their causes, in any build of React. It can be called before
 * or after the first render.
 *
 * @example
 * const recording = record()
 * fireEvent.change(input, { target: { value: 'a' } })
 * expect(recording.renders.map((render) => render.component)).toEqual(['SearchBox'])
 * recording.stop()
 */
export function record(): Recording {
  // A write through `state` waits for a microtask. It belongs on this side of each call, and in each read.
  flushStores()
  const changes: Change[] = []
  const renders: Render[] = []
  const log = createReportLog()
  const stores = (): StorePart[] =>
    [...probe.parts(), ...finder.probe.parts()].filter((part) => part.kind === 'store')
  const finder: Finder = createFinder({ stores })
  const observer = observeRenders({
    wasteChecks,
    stores,
    onRenders(seen) {
      for (const render of seen) renders.push(toRender(render))
      log.add(seen)
    },
  })
  observer.trace(true)
  finder.probe.listen(observer.hear)
  finder.start()
  const stopListening = probe.listen((event) => {
    finder.hear(event)
    observer.hear(event)
    // A stage's writes are virtual until it is applied.
    if (event.type !== 'change' || ('staged' in event.store && event.store.staged)) return
    changes.push(toChange(keepChange(event).change))
  })
  return {
    get changes() {
      flushStores()
      return changes
    },
    renders,
    async report() {
      flushStores()
      const tables = await log.tables()
      // The parser that names things is large, and most tests ask for no report.
      const { reportWithPlaces } = await import('./place-report.ts')
      return reportWithPlaces(tables)
    },
    clear() {
      flushStores()
      changes.length = renders.length = 0
      log.clear()
    },
    stop() {
      flushStores()
      stopListening()
      finder.stop()
      observer.stop()
      log.stop()
    },
  }
}

const KEPT = Symbol()
const readOnDemand = (['paths', 'state', 'previous'] as const).map((name) => ({
  name,
  enumerable: true,
  get(this: { [KEPT]: Change }): unknown {
    return this[KEPT][name]
  },
}))

/** A plain object, so that a test can compare or print it. */
function toChange(change: Change): Change {
  const { store, action, args, callId, origin } = change
  const shown = { store, action, args, callId, origin }
  if (!isThinned(change))
    return { ...shown, paths: change.paths, state: change.state, previous: change.previous }
  Object.defineProperty(shown, KEPT, { value: change })
  for (const property of readOnDemand) Object.defineProperty(shown, property.name, property)
  return shown as Change
}

function toRender({ name, key, causes, verdict: { avoidable, findings } }: SeenRender): Render {
  const render: Render = {
    component: name.label,
    key,
    causes: withoutFoundStores(causes).map(toCause),
    avoidable,
  }
  const named = findings.flatMap(withoutFoundStore).map((finding) => nameFinding(finding, formatPath))
  if (named.length) render.advice = adviceFor(named, name.label)
  return render
}

/** Tests compare these lists whole, so only the report names a store that nobody announced. */
function withoutFoundStores(causes: readonly FoundCause[]): FoundCause[] {
  const kept = causes.flatMap((cause): FoundCause[] => {
    if (cause.kind !== 'store' || !cause.store.found) return [cause]
    return cause.stateHook === undefined ? [] : [{ kind: 'state', hook: cause.stateHook }]
  })
  if (kept.length === causes.length || kept.some(({ kind }) => kind === 'external')) return kept
  const props = kept.filter(({ kind }) => kind === 'props')
  return [...kept.filter((cause) => !props.includes(cause)), { kind: 'external' }, ...props]
}

function withoutFoundStore({ storeCause, ...finding }: FoundFault): FoundFault[] {
  if (!storeCause?.store.found) return [storeCause ? { ...finding, storeCause } : finding]
  if (finding.fault === 'whole-store' || finding.fault === 'wide-subscription') return []
  return [{ ...finding, fault: storeCause.store.library === 'jotai' ? 'equal-state' : 'fresh-selection' }]
}

function toCause(cause: FoundCause): Cause {
  if (cause.kind === 'external') return { kind: 'external' }
  if (cause.kind !== 'store') return { ...cause }
  const { store, action, paths } = cause
  return { kind: 'store', store: storeName(store), action, paths: paths.list.map(formatPath) }
}
