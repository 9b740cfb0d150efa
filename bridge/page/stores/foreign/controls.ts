import { applyPatches, readPath, type Keys } from '../../../../library/probe/data.ts'
import { isObject } from '../../values/read.ts'
import { cannot, IGNORED, type Controls, type ForeignStore, type Writer } from './types.ts'
import type { Views } from './views.ts'
import { unobserved } from '../libraries/zustand/middleware.ts'
import { ForeignChange, ForeignChangeEvent, type StateView } from './foreign-change.ts'
import { safeDiff } from './safe-diff.ts'
import { actionIn } from '../redux-devtools/options.ts'

/** Whether a path of a sanitised state is the same place in the real one. A list that has lost rows has other indexes. */
const isRealPath = (path: Keys, view: unknown, state: unknown): boolean =>
  path.every((_, depth) => {
    const [shown, real] = [view, state].map((root) => readPath(root, path.slice(0, depth)))
    return !Array.isArray(real) || (Array.isArray(shown) && shown.length === real.length)
  })

const JUMPS = { ready: true, actionOf: actionIn, diff: safeDiff }

/** Tells of a jump. */
function show(
  { part, position, registry }: ForeignStore,
  shown: unknown,
  shownView: StateView,
  inPast: boolean,
): void {
  const change = new ForeignChange(part.name, 'travel', position.shownView, shownView, JUMPS)
  change.origin = 'travel'
  Object.assign(position, { shown, shownView, inPast })
  registry.report?.(new ForeignChangeEvent(part, change))
}

/** A write in the past goes on from the present, or makes the past the present. */
export function endVisit(store: ForeignStore): void {
  const { present, presentView, shown, shownView } = store.position
  if (store.driver.keepsPresent) show(store, present, presentView, false)
  else show(store, shown, shownView, false)
}

/** Jumps, edits and typed-in actions for another library's store. One with no writer sits jumps out. */
export function controlStore(store: ForeignStore, writer: Writer | undefined, views: Views): Controls {
  const { part, driver, position, options } = store

  /** `feature` is the word for it in the options of Redux DevTools. */
  function write<Result>(
    feature: 'jump' | 'dispatch',
    what: string,
    run: (writer: Writer) => Result,
  ): Result {
    if (!writer) return cannot(`${part.name} can only be read.`)
    if (options.features && !options.features[feature])
      return cannot(`${part.name} did not follow ${what}: its "features" option leaves "${feature}" off.`)
    try {
      return run(writer)
    } catch (error) {
      if (error !== IGNORED) throw error
      return cannot(`${part.name} did not follow ${what}: the app took no notice of it.`)
    }
  }

  function edit(type: string, state: unknown): void {
    write('dispatch', 'the edit', (writer) => writer.write(state, true, position.shown))
    store.record({ type }, driver.read ? driver.read() : state)
  }

  function travel(view?: object): void {
    store.catchUp()
    if (!writer || (!view && !position.inPast)) return
    const { shown, shownView, inPast, present, presentView } = position
    const value = view ?? presentView.value
    const state = value === presentView.value ? present : views.stateOf(value)
    if (value === shownView.value) return show(store, shown, shownView, !!view)
    show(store, state, { value, state }, !!view)
    try {
      write('jump', 'the jump', (writer) => unobserved(store.api(), () => writer.write(state, false, shown)))
    } catch (error) {
      show(store, shown, shownView, inPast)
      throw error
    }
    if (driver.read) position.shown = driver.read()
  }

  return {
    travel,
    set(path, value) {
      travel()
      const { present, presentView } = position
      if (part.sanitized && !isRealPath(path, presentView.value, present))
        cannot('a sanitiser has changed a list on this path, so the edit would land in another row.')
      if (writer?.set) return write('dispatch', 'the edit', (writer) => writer.set!(path, value))
      edit(
        'set',
        !isObject(present) ? value : applyPatches(present, [{ op: 'set', path, value, existed: true }]),
      )
    },
    dispatch(action, args) {
      travel()
      return write('dispatch', 'the action', (writer) =>
        writer.dispatch(action, args, (state) => edit(action, state)),
      )
    },
    reset() {
      travel()
      edit('reset', store.initial)
    },
  }
}
