import {
  OBJECT,
  applyPatches,
  childOf,
  createSignal,
  formatPath,
  invertPatches,
  isContainer,
  kindOf,
  readPath,
  startsWith,
  type Keys,
  type Patch,
  type StoreCore,
} from '../core/internal.ts'
import { hashText } from '../merging/hash.ts'
import { labelOf } from '../merging/same-value.ts'
import { pick } from '../merging/subset.ts'
import { coordinationOf, restored } from '../storage/coordination.ts'
import { deletedPaths, withDefaults } from '../storage/defaults.ts'
import { LOADING, openSlot } from '../storage/slot.ts'
import type { StringStorage } from '../storage/string-storage.ts'
import { changedSince, type History, type Step } from './history.ts'

/** Where an undo history is kept. */
export interface HistoryStorageOptions {
  /** The default is `storelens:`, the store's name and `:undo`. */
  key?: string
  /** The default is `localStorage`. With `sessionStorage`, each tab has a history of its own. */
  storage?: StringStorage
  /** The version of the state's shape. A history of another version is backed up and not restored. */
  version?: number
}

export interface Checkpoint {
  name: string
  time: number
  state: object
}

/** The version of the stored history, which docs/stored-formats.md describes. */
const HISTORY = 1

interface StoredHistory extends History {
  history: number
  checkpoints: (Checkpoint & { deleted: Keys[] })[]
  /** The arrays that the steps count rows in, each with a hash of its rows. */
  lists: [Keys, number][]
}

const isPatch = (patch: Patch): boolean =>
  Array.isArray(patch.path) &&
  (patch.op === 'splice'
    ? Number.isInteger(patch.index) &&
      patch.index >= 0 &&
      Array.isArray(patch.removed) &&
      Array.isArray(patch.added)
    : patch.path.length > 0 && (patch.op === 'set' || patch.op === 'delete'))

function check(state: object): void {
  const { history, past, future, checkpoints, lists } = state as StoredHistory
  if (history > HISTORY) throw new Error(`a newer Storelens wrote it, in history format ${history}`)
  const valid =
    history === HISTORY &&
    [past, future, checkpoints, lists].every(Array.isArray) &&
    [...past, ...future].every((step) => typeof step.label === 'string' && step.patches.every(isPatch)) &&
    checkpoints.every(
      ({ name, state, deleted }) =>
        typeof name === 'string' && kindOf(state) === OBJECT && deleted.every(Array.isArray),
    ) &&
    lists.every(([path]) => Array.isArray(path))
  if (!valid) throw new Error('it is not an undo history')
}

/** Tells the rows of an array, and of the arrays in them, from other rows or another order. */
function hashRows(value: unknown, depth = 0): number {
  if (!isContainer(value) || depth > 8) return 0
  const rows = Array.isArray(value) ? value : undefined
  const parts = rows
    ? rows.map((row) => `${labelOf(row)}/${hashRows(row, depth + 1)}`)
    : [...(value instanceof Map || value instanceof Set ? value.values() : Object.values(value))]
        .map((child) => hashRows(child, depth + 1))
        .filter(Boolean)
        .sort()
  return parts.length ? hashText(parts.join()) : 0
}

function listsOf(state: object, steps: readonly Step[]): [Keys, number][] {
  const lists = new Map<string, [Keys, number]>()
  for (const { path } of steps.flatMap((step) => step.patches)) {
    let value: unknown = state
    let depth = 0
    while (depth < path.length && isContainer(value) && !Array.isArray(value))
      value = childOf(value, path[depth++])
    const list = path.slice(0, depth)
    const name = formatPath(list)
    if (Array.isArray(value) && !lists.has(name)) lists.set(name, [list, hashRows(value)])
  }
  return [...lists.values()]
}

interface Owner {
  history: History
  checkpoints: Map<string, Checkpoint>
  paths: readonly Keys[]
  /** The stored history has been taken in, or an error has come or gone. */
  changed(): void
}

/** Keeps a history in a storage, and takes the stored one in once the state that it belongs to is restored. */
export function storeHistory(core: StoreCore, options: HistoryStorageOptions, owner: Owner) {
  const { history, checkpoints, paths } = owner
  const coordination = coordinationOf(core)
  const defaults = pick(core.initial, paths)
  let waiting: StoredHistory | undefined
  let lastState = core.present()
  let changedEarly = false
  /** What the app has dropped of a stored history that is not taken in yet. */
  const dropped = { steps: false, checkpoints: new Set<string>() }

  function takeIn(): void {
    if (!waiting) return
    const stored = dropped.steps ? { ...waiting, past: [], future: [] } : waiting
    waiting = undefined
    // Steps that were made meanwhile go on top of the stored ones.
    const own = history.past.flatMap((step) => (step.refused ? [] : step.patches))
    const state = applyPatches(lastState, invertPatches(own))
    const moved = stored.lists.filter(([path, hash]) => hashRows(readPath(state, path)) !== hash)
    const revive = ({ label, time, patches, refused }: Step): Step => {
      const list = moved.find(([path]) => patches.some((patch) => startsWith(patch.path, path)))
      return { label, time, patches, refused: refused ?? (list && changedSince(list[0])), unchecked: true }
    }
    if (!history.past.length && !history.future.length) history.future = stored.future.map(revive)
    history.past = [...stored.past.map(revive), ...history.past]
    for (const { name, time, state, deleted } of stored.checkpoints) {
      if (!checkpoints.has(name) && !dropped.checkpoints.has(name))
        checkpoints.set(name, { name, time, state: withDefaults(defaults, state, deleted) })
    }
    if (changedEarly) slot.markDirty()
    owner.changed()
  }

  function snapshot(): StoredHistory {
    const plain = ({ label, time, patches, refused }: Step): Step => ({ label, time, patches, refused })
    const [past, future] = [history.past.map(plain), history.future.map(plain)]
    return {
      history: HISTORY,
      past,
      future,
      checkpoints: [...checkpoints.values()].map((saved) => ({
        ...saved,
        deleted: deletedPaths(defaults, saved.state),
      })),
      lists: listsOf(lastState, [...past, ...future]),
    }
  }

  const signal = createSignal(LOADING, `persist(${core.name})`)
  const slot = openSlot(core, {
    signal,
    key: options.key ?? `storelens:${core.name}:undo`,
    storage: options.storage,
    version: options.version,
    paths,
    history: true,
    check,
    restore(stored) {
      waiting = stored?.state as StoredHistory | undefined
      if (coordination.hasRestored && !coordination.loading.size) takeIn()
    },
    compose() {
      takeIn()
      return { state: snapshot(), deleted: [] }
    },
  })

  return {
    slot,
    signal,
    dropped,
    start(): Promise<void> {
      signal.subscribe(owner.changed)
      return Promise.all([slot.read(), restored(core)]).then(takeIn)
    },
    /** The store has committed. A restore brings the state that the stored steps belong to. */
    committed(state: object, isRestore: boolean): void {
      lastState = state
      if (isRestore && !coordination.loading.size) takeIn()
    },
    markDirty(): void {
      if (waiting) changedEarly = true
      else slot.markDirty()
    },
    /** Removes the key and its backups, with what was read from it and is not taken in yet. */
    erase(): Promise<void> {
      waiting = undefined
      return slot.clear()
    },
  }
}
