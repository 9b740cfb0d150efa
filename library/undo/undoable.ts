import {
  addCleanup,
  applyChange,
  applyPatches,
  checkNumber,
  coreOf,
  createSignal,
  diff,
  overlap,
  type AnyStore,
  type Change,
  type Patch,
  type PathInput,
  type Store,
  type StoreWith,
} from '../core/internal.ts'
import { changesValue } from '../merging/rebase.ts'
import { sameValue, shareEqual } from '../merging/same-value.ts'
import { alters, graft, parsePaths, pick } from '../merging/subset.ts'
import { hasDevtools, register, report } from '../probe/probe.ts'
import type { UndoPart } from '../probe/undo.ts'
import { isThenable } from '../storage/routine.ts'
import { carry, changedSince, directed, extend, firstMisfit, lift } from './history.ts'
import type { History, Stack, Step } from './history.ts'
import { ignoredChanges } from './ignored-changes.ts'
import { storeHistory, type Checkpoint } from './stored-history.ts'
import type { UndoHandle, UndoOptions, UndoState, UndoStep } from './undo-types.ts'

const describe = ({ label, time, refused }: Step): UndoStep => ({ label, time, refused })

/**
 * Gives a store undo and redo. One action call is one step, and only this tab's own steps are undone.
 *
 * @example
 * const steps = undoable(cart, { limit: 50 })
 * steps.undo()
 */
export function undoable<Known, const Paths extends readonly PathInput[]>(
  store: StoreWith<Known>,
  options?: UndoOptions<NoInfer<Known>, Paths>,
): UndoHandle
export function undoable<State extends object, Computed, Actions, const Paths extends readonly PathInput[]>(
  store: Store<State, Computed, Actions>,
  options?: UndoOptions<NoInfer<State>, Paths>,
): UndoHandle
export function undoable(store: AnyStore, options: UndoOptions = {}): UndoHandle {
  const core = coreOf(store)
  const paths = parsePaths(options.paths)
  for (const name of ['limit', 'groupMs'] as const) checkNumber(name, options[name], true)
  const { limit = 100, manual, groupMs = 0 } = options
  const isIgnored = ignoredChanges(core, options.ignore)
  // A write through `state` that is still waiting was made before this history began.
  core.present()
  const history: History = { past: [], future: [] }
  const checkpoints = new Map<string, Checkpoint>()
  /** The step that a change within `groupMs` of `lastWrite` joins. */
  let joinable: Step | undefined
  let lastWrite = 0
  let groups = 0
  let paused = false
  let stopped = false
  let refusal: Error | undefined
  /** The arguments of the change that this handle is making, which mark it. */
  let ownArgs: unknown[] | undefined
  /** The state that this handle made inside an action that has not committed yet. */
  let insideAction: object | undefined

  const openStep = (): Step | undefined => (history.past.at(-1)?.open ? history.past.at(-1) : undefined)
  const madeSteps = (): Step[] => (manual && openStep() ? history.past.slice(0, -1) : history.past)

  const saved =
    options.persist &&
    storeHistory(core, options.persist === true ? {} : options.persist, {
      history,
      checkpoints,
      paths,
      changed: publish,
    })
  const status = (): UndoState => ({
    canUndo: !stopped && madeSteps().length > 0,
    canRedo: !stopped && history.future.length > 0,
    past: madeSteps().map(describe),
    future: history.future.map(describe).reverse(),
    checkpoints: [...checkpoints.keys()],
    error: refusal ?? (saved ? saved.signal.getState().error : undefined),
  })
  const signal = createSignal(status(), `undoable(${core.name})`)

  function publish(): void {
    history.past.splice(0, Math.max(madeSteps().length - limit, 0))
    const [next, previous] = [status(), signal.getState()]
    if (!stopped) report?.({ type: 'undo', part })
    if (!sameValue(next, previous)) signal.set(next)
  }

  function changed(): void {
    if (saved && !stopped) saved.markDirty()
    publish()
  }

  function closeStep(label?: string): void {
    joinable = undefined
    const step = openStep()
    if (!step) return
    step.open = false
    step.label = label ?? step.label
    if (!step.patches.length) history.past.pop()
  }

  function record(label: string, patches: readonly Patch[], callId?: number): void {
    const time = Date.now()
    const holding = manual || paused || groups > 0
    let step = openStep()
    if (!step && !holding) {
      step = time - lastWrite < groupMs && joinable === history.past.at(-1) ? joinable : undefined
      step ??= callId === undefined ? undefined : history.past.findLast((other) => other.callId === callId)
    }
    if (!step || step.refused || (step !== history.past.at(-1) && !lift(history.past, step))) {
      closeStep()
      history.past.push((step = { label, time, patches: [], callId, open: holding }))
    }
    extend(step, patches)
    if (!step.patches.length && !step.open) history.past.pop()
    history.future = []
    joinable = step
    lastWrite = time
    refusal = undefined
  }

  function onCommit(change: Change, patches: readonly Patch[]): void {
    const { origin, action, state } = change
    if (origin === 'travel') return
    const mine = change.args === ownArgs || !!insideAction
    const previous = insideAction ?? change.previous
    patches = insideAction ? diff(previous, state) : mine ? [] : patches
    ownArgs = insideAction = undefined
    const related = patches.filter((patch) => paths.some((path) => overlap(patch.path, path)))
    // What `init` loads is where the app begins, not something that the user did.
    const isStep = origin === 'local' && !(action === 'init' && core.definition.init) && !isIgnored(change)
    const tracked = related.filter((patch) => isStep && alters(patch, paths, previous, state))
    const hadSteps = history.past.length + history.future.length > 0
    if (!tracked.length)
      for (const stack of ['past', 'future'] as const) carry(history[stack], stack, related)
    else if (tracked.some(changesValue)) record(action, related, change.callId)
    if (saved) saved.committed(state, origin === 'persist')
    if (mine || tracked.length || (related.length && hadSteps)) changed()
  }

  /** The history is already as it will be, because the store's listeners may read it or add to it. */
  function write(action: string, label: string, next: object, patches: readonly Patch[]): void {
    if (!patches.length) return changed()
    const args = (ownArgs = [label])
    applyChange(core, next, { action, origin: 'undo', args }, patches)
    if (ownArgs !== args) return
    // Inside an action, which may write more or throw, so each step is checked against the state from now on.
    insideAction = next
    for (const step of [...history.past, ...history.future]) step.unchecked = true
    queueMicrotask(() => (insideAction = undefined))
    changed()
  }

  function move(action: string, from: Stack, count: number): boolean {
    if (stopped) return false
    let state = core.present()
    closeStep()
    refusal = undefined
    const applied: Patch[][] = []
    let label = ''
    while (applied.length < count && history[from].length && !refusal) {
      const step = history[from].pop()!
      const patches = directed(step.patches, from)
      const misfit = step.unchecked && !step.refused && firstMisfit(state, patches)
      const reason = misfit ? changedSince(misfit) : step.refused
      if (reason) {
        refusal = new Error(
          `storelens: "${step.label}" cannot be ${from === 'past' ? 'undone' : 'redone'}: ${reason}.`,
        )
      } else {
        state = applyPatches(state, patches)
        applied.push(patches)
        history[from === 'past' ? 'future' : 'past'].push(step)
        step.callId = undefined
        label = step.label
      }
    }
    const moved = applied.length === count
    write(action, label, state, applied.flat())
    return moved
  }

  /** Commits waiting writes first, so that they belong to the step that is ending. */
  function endStep(label?: string): void {
    core.present()
    const wasOpen = openStep()
    closeStep(label)
    if (wasOpen) changed()
  }
  const release = (label?: string): void => void (manual || paused || groups || endStep(label))

  const handle: Omit<UndoHandle, 'ready'> = {
    getState: signal.getState,
    subscribe: signal.subscribe,
    undo: () => (core.present(), madeSteps().length > 0 && move('undo', 'past', 1)),
    redo: () => (core.present(), history.future.length > 0 && move('redo', 'future', 1)),
    jump(index) {
      core.present()
      const last = madeSteps().length + history.future.length
      if (!Number.isInteger(index) || index < 0 || index > last) {
        throw new Error(`storelens: jump takes a whole number from 0 to ${last}, not ${String(index)}.`)
      }
      endStep()
      const steps = index - history.past.length
      return !steps || move('jump', steps < 0 ? 'past' : 'future', Math.abs(steps))
    },
    clear() {
      core.present()
      history.past = []
      history.future = []
      refusal = undefined
      if (saved) saved.dropped.steps = true
      changed()
    },
    group(fn, label) {
      core.present()
      groups++
      const end = (): void => {
        core.present()
        groups--
        release(label)
      }
      let result: ReturnType<typeof fn> | undefined
      try {
        return (result = fn())
      } finally {
        if (isThenable(result)) result.then(end, end)
        else end()
      }
    },
    pause() {
      core.present()
      paused = true
      publish()
    },
    resume() {
      core.present()
      paused = false
      release()
      publish()
    },
    commit: (label) => endStep(typeof label === 'string' ? label : undefined),
    save(name) {
      if (typeof name !== 'string') throw new Error('storelens: a checkpoint needs a name.')
      checkpoints.set(name, { name, time: Date.now(), state: pick(core.present(), paths) })
      changed()
    },
    restore(name) {
      const checkpoint = checkpoints.get(name)
      if (!checkpoint) {
        const known = [...checkpoints.keys()].map((other) => `"${other}"`).join(', ') || 'none'
        throw new Error(`storelens: ${core.name} has no checkpoint "${name}". Its checkpoints: ${known}.`)
      }
      const present = core.present()
      const next = shareEqual(present, graft(present, checkpoint.state, paths))
      const patches = diff(present, next)
      if (!patches.length || stopped) return
      if (!paused && !groups) closeStep()
      record(`restore ${name}`, patches)
      if (!paused && !groups) closeStep()
      write('restore', name, next, patches)
    },
    forget(name) {
      if (saved) saved.dropped.checkpoints.add(name)
      checkpoints.delete(name)
      changed()
    },
    async erase() {
      checkpoints.clear()
      handle.clear()
      if (saved) await saved.erase()
    },
    flush: async () => (saved ? saved.slot.flush() : undefined),
    stop: addCleanup(() => {
      core.present()
      for (const stop of stops) stop()
      if (saved) saved.slot.stop()
      stopped = true
      publish()
    }),
  }

  const part: UndoPart = (hasDevtools && {
    kind: 'undo',
    store: core.part,
    paths,
    limit,
    history: () => ({
      past: history.past,
      future: history.future.toReversed(),
      paused,
      refused: refusal?.message,
    }),
    jump: (index) => (endStep(), handle.jump(index)),
    clear: handle.clear,
    checkpoints: () => [...checkpoints.values()],
    restore: handle.restore,
  })!
  const stops = [core.onCommit(onCommit), core.onDispose(handle.stop)]
  if (hasDevtools) stops.push(register(part))
  return { ...handle, ready: saved ? saved.start() : Promise.resolve() }
}
