import { applyPatches } from '../../../library/probe/data.ts'
import type { StorePart } from '../../../library/probe/types.ts'
import { isObject } from '../../values/describe.ts'
import { cannot, type Writer } from '../driver.ts'
import type { ForeignStore } from '../foreign-store.ts'
import { unobserved } from './zustand-middleware.ts'

export type Controls = Pick<StorePart, 'travel' | 'set' | 'dispatch' | 'reset'>

/** Jumps, edits and typed-in actions for another library's store. */
export function controlStore(store: ForeignStore, writer: Writer): Controls {
  const { part, driver, position, views } = store

  function edit(type: string, state: unknown): void {
    if (!writer.write) return cannot(`${part.name} can only be read.`)
    writer.write(state, true, position.shown)
    store.record({ type }, driver.read ? driver.read() : state)
  }

  function travel(view?: object): void {
    store.catchUp()
    if (!writer.write || (!view && !position.inPast)) return
    const { shown, shownView, inPast, present, presentView } = position
    const value = view ?? presentView.value
    const state = value === presentView.value ? present : views.stateOf(value)
    store.show(state, { value }, !!view)
    if (value === shownView.value) return void (position.shown = shown)
    try {
      unobserved(store.api(), () => writer.write?.(state, false, shown))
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
      if (writer.set) return writer.set(path, value)
      const { present } = position
      edit(
        'set',
        !isObject(present) ? value : applyPatches(present, [{ op: 'set', path, value, existed: true }]),
      )
    },
    dispatch(action, args) {
      travel()
      return writer.dispatch(action, args, (state) => edit(action, state))
    },
    reset() {
      travel()
      edit('reset', store.initial)
    },
  }
}
