import {
  applyChange,
  applyPatches,
  batch,
  buildStore,
  coreOf,
  diff,
  parsePath,
  untracked,
  type Keys,
  type Patch,
  type Store,
} from '../core/internal.ts'
import { rebase } from '../merging/rebase.ts'
import { shareEqual } from '../merging/same-value.ts'
import { takePaths } from './take-paths.ts'
import type { ApplyOptions, Condition, RunOptions, Stage } from './types.ts'

/**
 * A store with the same actions and computed values, whose writes stay virtual until `apply`. It follows what others
 * write to the real store meanwhile, and ends with that store, with its scope or at `dispose`.
 *
 * @example
 * const draft = stage(cart)
 * draft.run('add', [item], { times: 2 })
 * if (draft.state.total < 100) draft.apply()
 */
export function stage<State extends object, Computed, Actions>(
  store: Store<State, Computed, Actions>,
): Stage<State, Computed, Actions> {
  const real = coreOf(store)
  real.assertAlive('stage')
  /** The state of the real store on which `patches` rest. Together they give the staged state. */
  let base = untracked(() => real.present())
  let patches: Patch[] = []
  let runningActions = 0

  const { computed, actions } = real.definition
  const staged: Store = buildStore(real.name, { state: base, computed, actions } as never, { listed: false })
  const virtual = coreOf(staged)
  Object.assign(virtual.part, { staged: true })
  virtual.serverState = real.serverState

  /** A change that stages nothing. To the stage, it comes from elsewhere. */
  const show = (state: object, action: string): void =>
    applyChange(virtual, state, { action, origin: 'sync' })

  function follow(now: object, since?: readonly Patch[]): void {
    virtual.flush()
    if (now === base) return
    const moved = patches.length ? rebase(patches, since ?? diff(base, now)).patches : []
    const state = applyPatches(now, moved)
    base = now
    patches = moved
    show(state, 'follow')
  }
  const catchUp = (): void => follow(real.present())

  virtual.onCommit(({ origin }, written) => {
    if (origin === 'local') for (const patch of written) patches.push(patch)
  })
  virtual.onDispose(real.onDispose(staged.dispose))
  virtual.onDispose(
    real.onCommit(({ origin, state, previous }, since) => {
      if (origin !== 'travel' && !runningActions) follow(state, previous === base ? since : undefined)
    }),
  )
  // A staged action may write to the real store. Followed at once, that would count as one of its staged writes.
  staged.use((_, next) => {
    runningActions++
    try {
      return next()
    } finally {
      if (!--runningActions && real.shown !== base) catchUp()
    }
  })

  const allows = (when: Condition<object> = true): boolean =>
    typeof when === 'function' ? when(staged.state) : when

  function run(name: string, args: unknown[] = [], { when, times = 1 }: RunOptions<object> = {}): Store {
    if (!Array.isArray(args))
      throw new TypeError(`storelens: run takes the arguments of "${name}" as an array.`)
    if (!Number.isInteger(times) || times < 0) {
      throw new RangeError(`storelens: "${name}" cannot run ${times} times. Give a whole number from 0 up.`)
    }
    const dispatch = staged.dispatch as (name: string, ...args: unknown[]) => unknown
    for (let done = 0; done < times && allows(when); done++) dispatch(name, ...args)
    return staged
  }

  function apply({ paths, when }: ApplyOptions<object, (string | Keys)[]> = {}): boolean {
    const keys = paths?.map(parsePath)
    catchUp()
    if (!allows(when)) return false
    const state = virtual.present()
    // Writes that cancelled out have left equal copies, which are no change.
    const next = shareEqual(base, keys ? takePaths(base, state, patches, keys) : state)
    const left = shareEqual(next, state)
    const changed = next !== base
    base = next
    patches = diff(next, left)
    show(left, 'apply')
    if (changed) real.replace(next, { action: 'apply' })
    return changed
  }

  function discard(): void {
    virtual.flush()
    base = real.present()
    patches = []
    show(base, 'discard')
  }

  const guarded =
    <Args extends unknown[], Result>(action: string, fn: (...args: Args) => Result) =>
    (...args: Args): Result => {
      virtual.assertAlive(action)
      return batch(() => untracked(() => fn(...args)))
    }

  return Object.assign(staged, {
    run: guarded('run', run),
    apply: guarded('apply', apply),
    discard: guarded('discard', discard),
    reset: guarded('reset', () => virtual.replace(real.initial, { action: 'reset' })),
    getInitialState: store.getInitialState,
  }) as unknown as Stage<State, Computed, Actions>
}
