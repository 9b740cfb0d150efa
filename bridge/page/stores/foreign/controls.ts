import { applyPatches, readPath, type Keys } from '../../../../library/probe/data.ts'
import { isObject } from '../../values/read.ts'
import { cannot, IGNORED, type Controls, type ForeignStore, type Writer } from './types.ts'
import type { Views } from './views.ts'
import { unobserved } from '../libraries/zustand/middleware.ts'

/** Whether a path of a sanitised state is the same place in the real one. A list that has lost rows has other indexes. */
const isRealPath = (path: Keys, view: unknown, state: unknown): boolean =>
  path.every((_, depth) => {
    const [shown, real] = [view, state].map((root) => readPath(root, path.slice(0, depth)))
    return !Array.isArray(real) || (Array.isArray(shown) && shown.length === real.length)
  })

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
    if (value === shownView.value) return store.show(shown, shownView, !!view)
    store.show(state, { value, state }, !!view)
    try {
      write('jump', 'the jump', (writer) => unobserved(store.api(), () => writer.write(state, false, shown)))
    } catch (error) {
      store.show(shown, shownView, inPast)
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
