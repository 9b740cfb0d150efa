import { isContainer, shallowEqual } from '../../library/probe/data.ts'
import { register, report } from '../../library/probe/probe.ts'
import type { Part, ProbeEvent, StorePart } from '../../library/probe/types.ts'
import { ForeignChange, ForeignChangeEvent, type StateView } from '../agent/foreign.ts'
import { isObject } from '../values/describe.ts'
import { cannot, type Driver, type Tools, type Writer } from './driver.ts'
import { sourceOf, UNKNOWN_READS, type Handle } from './hook-source.ts'
import { isListed, traceOf, type Action, type Options } from './options.ts'
import { sanitize } from './sanitize.ts'
import { createViews } from './views.ts'

/** The probe that lists a store. */
export interface Outlet {
  register(part: Part): () => void
  /** Set only while somebody listens. */
  readonly report: ((event: ProbeEvent) => void) | undefined
}

/** The state that the app sees, and the one that it will return to. */
interface Position {
  shown: unknown
  shownView: StateView
  present: unknown
  presentView: StateView
  inPast: boolean
}

export interface ForeignStore {
  readonly part: StorePart
  readonly driver: Driver
  readonly outlet: Outlet
  readonly views: ReturnType<typeof createViews>
  readonly initial: unknown
  readonly position: Position
  shown(): unknown
  present(): unknown
  /** The store object that the app holds, once a hook or `inspect` has shown it. */
  api(): Handle | undefined
  /** Tells of a jump. */
  show(state: unknown, view: StateView, inPast: boolean): void
  record(action: Action, state: unknown): void
  /** Records a change that the library did not tell us of. */
  catchUp(): void
  /** Whether a handle leads to this store. If it does, its middleware is listed too. */
  reach(handle: Handle): boolean
  /** Until then it only records. */
  equip(tools: Tools): void
  dispose(): void
}

const MAX_ACTION_NAMES = 200
/** As in Redux DevTools. Each kept state outlives the young heap, which costs far more than recording it. */
const IDLE_MAX_AGE = 50

const ownProbe: Outlet = {
  register,
  get report() {
    return report
  },
}

/** Lists another library's store in the probe, which holds it weakly. */
export function createForeignStore(
  name: string,
  initial: unknown,
  options: Options,
  driver: Driver,
  outlet = ownProbe,
): ForeignStore {
  const { actionSanitizer } = options
  const seenNames = new Set<string>()
  let count = 0
  const views = createViews(options, driver.translate, () => count)
  const first = views.next(initial)
  const at: Position = {
    shown: initial,
    shownView: first,
    present: initial,
    presentView: first,
    inPast: false,
  }
  let api: Handle | undefined
  let idle = false
  let tools: Tools | undefined
  let writer: Writer | undefined
  let controls: ReturnType<Tools['controlStore']> | undefined
  let readers: ReturnType<Tools['trackReaders']> | undefined
  let stopMiddleware: (() => void) | undefined

  const show: ForeignStore['show'] = (shown, shownView, inPast) => {
    const change = new ForeignChange(part.name, 'travel', {}, at.shownView, shownView)
    change.origin = 'travel'
    Object.assign(at, { shown, shownView, inPast })
    outlet.report?.(new ForeignChangeEvent(part, change))
  }

  const record = (action: Action, state: unknown): void => {
    if (at.inPast && driver.keepsPresent) show(at.present, at.presentView, false)
    else if (at.inPast) show(at.shown, at.shownView, false)
    count++
    const previous = at.shownView
    if (state !== at.shown) at.shownView = views.next(state, at.shown, previous)
    at.present = at.shown = state
    at.presentView = at.shownView
    const { report } = outlet
    if (!report) return
    const clean = actionSanitizer ? sanitize(action, (raw) => actionSanitizer(raw, count)) : action
    // A copy, for the app may fill the same object in again.
    const fields: Partial<Action> = isObject(clean) ? { ...clean } : {}
    const change = new ForeignChange(
      part.name,
      String(fields.type ?? '(sanitised)'),
      fields,
      previous,
      at.shownView,
    )
    if (isListed(options, action, state)) {
      if (seenNames.size < MAX_ACTION_NAMES) seenNames.add(change.action)
      change.trace = traceOf(options, action)
    } else change.unlisted = true
    report(new ForeignChangeEvent(part, change))
  }

  const catchUp = (): void => {
    const state = driver.read ? driver.read() : at.shown
    if (shallowEqual(state, at.shown)) at.shown = state
    else record({ type: '(unreported change)' }, state)
  }

  const listMiddleware = (): void => void (stopMiddleware ??= api && tools?.listZustandMiddleware(api, store))

  const reach = (handle: Handle): boolean => {
    if (handle.getState !== driver.handle?.getState) {
      // A connection names no store. Its store is the one that holds the very state that it reports.
      const state = driver.handle && driver.library !== 'redux' ? undefined : handle.getState()
      if (!isObject(state) || state !== (driver.read ? driver.read() : at.shown)) return false
    }
    if (handle.subscribe) api = handle
    listMiddleware()
    return true
  }

  const control = () => controls ?? cannot("the extension's agent has not loaded into this frame.")

  const part: StorePart = {
    kind: 'store',
    name,
    library: driver.library,
    get maxAge() {
      return options.maxAge ?? (idle ? IDLE_MAX_AGE : undefined)
    },
    sanitized: !!options.stateSanitizer,
    get actionNames() {
      return writer?.actionNames?.(at.shown) ?? [...seenNames]
    },
    state: () => at.shownView.value,
    inPast: () => at.inPast,
    computed: () => [],
    subscriptions: () => readers?.list() ?? [],
    travel: (view) => control().travel(view),
    set: (path, value) => control().set(path, value),
    dispatch: (action, args) => control().dispatch(action, args),
    reset: () => control().reset(),
    claim(hook) {
      const { handle, selector } = sourceOf(hook)
      const { subscribe, value } = hook
      if (!(handle ? reach(handle) : api ? subscribe === api.subscribe : driver.owns?.(value))) return
      catchUp()
      readers?.see(hook)
      return {
        // valtio hands out all of its state, and tracks what the component reads of it.
        whole: driver.library !== 'valtio' && isContainer(value) && shallowEqual(value, at.shown),
        reads: () => (readers && !idle ? readers.readsOf(selector) : UNKNOWN_READS),
      }
    },
    watch(hooks) {
      idle = !hooks
      readers?.watch(hooks)
    },
  }

  const store: ForeignStore = {
    part,
    driver,
    outlet,
    views,
    initial,
    position: at,
    shown: () => at.shown,
    present: () => at.present,
    api: () => api,
    show,
    record,
    catchUp,
    reach,
    equip(given) {
      tools = given
      controls = given.controlStore(store, (writer = driver.writer(given)))
      readers = given.trackReaders(store)
      listMiddleware()
      // Told again, for an agent that was there first.
      outlet.report?.({ type: 'created', part })
    },
    dispose() {
      part.watch?.()
      stopMiddleware?.()
      unregister()
    },
  }
  const unregister = outlet.register(part)
  return store
}
