import { applyPatches, shallowEqual, type Keys } from '../../library/probe/data.ts'
import { register, report } from '../../library/probe/probe.ts'
import type { StorePart } from '../../library/probe/types.ts'
import { ForeignChange, ForeignChangeEvent, type StateView } from '../agent/foreign.ts'
import { isObject } from '../values/describe.ts'
import type { Handle } from './hook-source.ts'
import { trackHooks } from './hooks.ts'
import { isListed, traceOf, type Action, type Options } from './options.ts'
import { isPlain, sanitize } from './sanitize.ts'
import { createViews } from './views.ts'
import { listZustandMiddleware, unobserved } from './zustand-middleware.ts'

/** What differs from library to library. */
export interface Driver {
  library: string
  /** Whether an action in the past applies to the present state. Otherwise the past becomes the present. */
  keepsPresent?: boolean
  /** The store itself, where we have it. */
  handle?: Handle
  /** The app's state, where it can be asked for. */
  read?(): unknown
  /** Gives the app a state. With `lasting` it is an edit, and otherwise a jump. A store without it sits jumps out. */
  write?(state: unknown, lasting: boolean, from: unknown): void
  /** `set` makes an edit of the whole state, for libraries whose only action is to set it. */
  dispatch(name: string, args: readonly unknown[], set: (state: unknown) => void): unknown
  /** Edits one path, where replacing the whole state will not do. */
  set?(path: Keys, value: unknown): void
  /** Gives a state in types that the panel knows. */
  translate?(state: unknown): unknown
  /** Whether a hook's value is a piece of this store, for libraries whose hooks show no more than that. */
  owns?(value: unknown): boolean
  actionNames?(state: unknown): string[]
  /** For a library that later reports our own write as if it were the app's. */
  isEcho?(state: unknown, shown: unknown): boolean
}

export interface ForeignStore {
  readonly part: StorePart
  /** The state that the app sees, and the one that it will return to. */
  shown(): unknown
  present(): unknown
  record(action: Action, state: unknown): void
  /** Records a change that the library did not tell us of. */
  catchUp(): void
  /** Whether a handle leads to this store. If it does, its middleware is listed too. */
  reach(handle: Handle): boolean
  dispose(): void
}

const MAX_ACTION_NAMES = 200
/** As in Redux DevTools. Each kept state outlives the young heap, which costs far more than recording it. */
const IDLE_MAX_AGE = 50

/** Lists another library's store in the probe, which holds it weakly. */
export function createForeignStore(
  name: string,
  initial: unknown,
  options: Options,
  driver: Driver,
): ForeignStore {
  const { actionSanitizer } = options
  const seenNames = new Set<string>()
  let count = 0
  const views = createViews(options, driver.translate, () => count)

  let shown = initial
  let shownView = views.next(initial)
  let present = shown
  let presentView = shownView
  let inPast = false
  let api: Handle | undefined
  let stopMiddleware: (() => void) | undefined

  const show = (state: unknown, view: StateView, past: boolean): void => {
    const change = new ForeignChange(part.name, 'travel', {}, shownView, view)
    change.origin = 'travel'
    shown = state
    shownView = view
    inPast = past
    report?.(new ForeignChangeEvent(part, change))
  }

  const record = (action: Action, state: unknown): void => {
    if (inPast && driver.keepsPresent) show(present, presentView, false)
    else if (inPast) show(shown, shownView, false)
    count++
    const previous = shownView
    if (state !== shown) shownView = views.next(state, shown, shownView)
    present = shown = state
    presentView = shownView
    if (!report) return
    const clean = actionSanitizer ? sanitize(action, (raw) => actionSanitizer(raw, count)) : action
    // A copy, for the app may fill the same object in again.
    const fields: Partial<Action> = isObject(clean) ? { ...clean } : {}
    const change = new ForeignChange(
      part.name,
      String(fields.type ?? '(sanitised)'),
      fields,
      previous,
      shownView,
    )
    if (isListed(options, action, state)) {
      if (seenNames.size < MAX_ACTION_NAMES) seenNames.add(change.action)
      change.trace = traceOf(options, action)
    } else change.unlisted = true
    report(new ForeignChangeEvent(part, change))
  }

  const catchUp = (): void => {
    const state = driver.read ? driver.read() : shown
    if (shallowEqual(state, shown)) shown = state
    else record({ type: '(unreported change)' }, state)
  }

  const edit = (type: string, state: unknown): void => {
    if (!driver.write) return cannot(`${part.name} can only be read.`)
    driver.write(state, true, shown)
    record({ type }, driver.read ? driver.read() : state)
  }

  const reach = (handle: Handle): boolean => {
    if (handle.getState !== driver.handle?.getState) {
      // A connection names no store. Its store is the one that holds the very state that it reports.
      const state = driver.handle && driver.library !== 'redux' ? undefined : handle.getState()
      if (!isObject(state) || state !== (driver.read ? driver.read() : shown)) return false
    }
    if (handle.subscribe) api = handle
    stopMiddleware ??= listZustandMiddleware(handle, {
      part,
      present: () => present,
      catchUp,
      viewOf: views.make,
    })
    return true
  }

  const part: StorePart & { library: string } = {
    kind: 'store',
    name,
    library: driver.library,
    get maxAge() {
      return options.maxAge ?? (hooks.isIdle() ? IDLE_MAX_AGE : undefined)
    },
    sanitized: !!options.stateSanitizer,
    get actionNames() {
      return driver.actionNames?.(shown) ?? [...seenNames]
    },
    state: () => shownView.value,
    inPast: () => inPast,
    computed: () => [],
    subscriptions: () => hooks.list(),
    travel(view) {
      catchUp()
      if (!driver.write || (!view && !inPast)) return
      const before = [shown, shownView, inPast] as const
      const value = view ?? presentView.value
      const state = value === presentView.value ? present : views.stateOf(value)
      const moves = value !== shownView.value
      show(state, { value }, !!view)
      if (!moves) return void (shown = before[0])
      try {
        unobserved(api, () => driver.write?.(state, false, before[0]))
      } catch (error) {
        show(...before)
        throw error
      }
      if (driver.read) shown = driver.read()
    },
    set(path, value) {
      part.travel()
      if (driver.set) return driver.set(path, value)
      edit(
        'set',
        !isObject(present) ? value : applyPatches(present, [{ op: 'set', path, value, existed: true }]),
      )
    },
    dispatch(action, args) {
      part.travel()
      return driver.dispatch(action, args, (state) => edit(action, state))
    },
    reset() {
      part.travel()
      edit('reset', initial)
    },
    claim: (hook) => hooks.claim(hook),
    watch: (mounted) => hooks.watch(mounted),
  }
  const hooks = trackHooks(
    part,
    () => shown,
    (hook, handle) => {
      const mine = handle
        ? reach(handle)
        : api
          ? hook.subscribe === api.subscribe
          : !!driver.owns?.(hook.value)
      if (mine) catchUp()
      return mine
    },
  )
  const unregister = register(part)

  return {
    part,
    shown: () => shown,
    present: () => present,
    record,
    catchUp,
    reach,
    dispose() {
      hooks.watch()
      stopMiddleware?.()
      unregister()
    },
  }
}

export const cannot = (what: string): never => {
  throw new Error(`storelens: ${what}`)
}

/** The action that a name and typed-in arguments stand for: an object gives its fields, anything else the payload. */
export const actionOf = (type: string, args: readonly unknown[]): Action => ({
  ...(isPlain(args[0]) ? args[0] : args.length ? { payload: args[0] } : {}),
  type,
})
