import { isContainer } from '../../../../library/probe/data.ts'
import { register, report } from '../../../../library/probe/probe.ts'
import type { StorePart } from '../../../../library/probe/types.ts'
import { ForeignChange, ForeignChangeEvent } from './foreign-change.ts'
import { isObject } from '../../values/read.ts'
import {
  cannot,
  type ActiveStore,
  type AgentTools,
  type Driver,
  type ForeignStore,
  type Position,
  type Registry,
  type Unread,
} from './types.ts'
import { sameFields } from '../../values/likeness.ts'
import { sourceOf, UNKNOWN_READS, type Handle } from './hook-source.ts'
import { isListed, traceOf, type Options } from '../redux-devtools/options.ts'
import { LazyView, stopGapReader } from './state-reader.ts'
import { BoundedList } from '../../values/bounded-list.ts'
import { weighChange } from '../weigh-change.ts'

/** As in Redux DevTools. Each kept state outlives the young heap, which costs far more than recording it. */
const IDLE_MAX_AGE = 50

const MOST_UNREAD = 500

const ownProbe: Registry = {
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
  registry = ownProbe,
): ForeignStore {
  const reader = stopGapReader(options)
  const maxAge = typeof options.maxAge === 'number' ? options.maxAge : undefined
  const first = new LazyView(initial, reader, 0)
  const at: Position = {
    shown: initial,
    shownView: first,
    present: initial,
    presentView: first,
    inPast: false,
  }
  const unread: ForeignStore['unread'] = {
    changes: new BoundedList<Unread>({
      length: () => Math.min(maxAge ?? IDLE_MAX_AGE, MOST_UNREAD),
      isAsked: () => looking,
      weigh: ([change], look) => weighChange(change, look),
      onDrop: () => (unread.lost = true),
    }),
    lost: false,
  }
  let count = 0
  let api: Handle | undefined
  let idle = false
  /** Until somebody looks, the app's states and actions are only held. */
  let looking = !!driver.invited
  let tools: AgentTools | undefined
  let active: ActiveStore | undefined
  let stopMiddleware: (() => void) | undefined

  const record = (sent: unknown, state: unknown): void => {
    if (at.inPast) active!.endVisit()
    count++
    const previous = at.shownView
    if (state !== at.shown) at.shownView = new LazyView(state, reader, count)
    at.present = at.shown = state
    at.presentView = at.shownView
    const { report } = registry
    if (!report) return
    const change = new ForeignChange(part.name, sent, previous, at.shownView, reader, count)
    change.unlisted = !isListed(options, sent)
    if (options.trace === true && !change.unlisted) change.trace = traceOf(options)
    if (looking && active) active.readNow([change, sent, state])
    else unread.changes.add([change, sent, state])
    report(new ForeignChangeEvent(part, change))
  }

  const catchUp = (): void => {
    const state = driver.read ? driver.read() : at.shown
    if (sameFields(state, at.shown)) at.shown = state
    else record('(unreported change)', state)
  }

  const lookInside = (on: boolean): void => {
    looking = on || !!driver.invited
    if (looking) active?.readUnread()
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

  const control = () => active?.controls ?? cannot("the extension's agent has not loaded into this frame.")

  const part: StorePart = {
    kind: 'store',
    name,
    library: driver.library,
    get maxAge() {
      return maxAge ?? (idle ? IDLE_MAX_AGE : undefined)
    },
    found: driver.found,
    readOnly: !driver.writer,
    sanitized: !!options.stateSanitizer,
    get actionNames() {
      return active?.actionNames() ?? []
    },
    state() {
      active?.readUnread()
      return at.shownView.value
    },
    inPast: () => at.inPast,
    computed: () => [],
    subscriptions: () => active?.subscribers.list() ?? [],
    travel: (view) => control().travel(view),
    set: (path, value) => control().set(path, value),
    dispatch: (action, args) => control().dispatch(action, args),
    reset: () => control().reset(),
    claim(hook) {
      const { handle, selector } = sourceOf(hook)
      const { subscribe, value } = hook
      if (!(handle ? reach(handle) : api ? subscribe === api.subscribe : active?.owns?.(value))) return
      catchUp()
      return {
        ...active?.subscribers.see(hook),
        whole: !driver.tracksReads && isContainer(value) && sameFields(value, at.shown),
        runsSelector: !!selector,
        reads: () => (active && !idle ? active.subscribers.readsOf(selector, value) : UNKNOWN_READS),
      }
    },
    lookInside,
    watch(hooks) {
      idle = !hooks
      // An agent of the first release says in no other way that a panel is open.
      if (hooks) lookInside(true)
      active?.subscribers.watch(hooks)
    },
  }

  const store: ForeignStore = {
    part,
    driver,
    registry,
    options,
    unread,
    viewOf: (state) => reader.viewOf(state, count),
    initial,
    position: at,
    shown: () => at.shown,
    present: () => at.present,
    api: () => api,
    record,
    catchUp,
    reach,
    activate(given) {
      tools = given
      active = given.activateStore(store, given)
      Object.assign(reader, active.reader)
      lookInside(looking)
      listMiddleware()
      // Told again, for an agent that was there first.
      registry.report?.({ type: 'created', part })
    },
    dispose() {
      part.watch?.()
      stopMiddleware?.()
      unregister()
    },
  }
  const unregister = registry.register(part)
  return store
}
