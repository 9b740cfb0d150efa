import { useEffect, useInsertionEffect, useReducer, useRef, version } from 'react'
import { runJobs } from '../core/internal.ts'
import { createLiveProps, type LiveProps } from './live-props.ts'
import { runSetup } from './run-setup.ts'
import { onServer, useCommitEffect } from './use-commit-effect.ts'

/** How long a render may take to commit before its setup is ended. If it commits after all, the setup runs again. */
const ABANDON_MS = 5000

/** Before 19.2, React skips the clean-up of an insertion effect for a component that Suspense has hidden. */
const missesUnmounts = /^(18|19\.[01])\./.test(version)

/** React does not say when it throws a render away, so these are ended at the next commit, or after a while. */
const uncommitted = new Set<Instance<unknown, object>>()

class Instance<Result, Props extends object> {
  readonly props: LiveProps<Props>
  readonly result: Result
  ended = false
  /** Whether its passive effect is set up. StrictMode takes that down and sets it up again. */
  connected = false
  unmounted = false
  private readonly dispose: () => void
  private readonly timer?: ReturnType<typeof setTimeout>

  constructor(
    readonly owner: unknown,
    setup: (props: Props) => Result,
    props: Props,
  ) {
    this.props = createLiveProps(props)
    const scope = runSetup(() => setup(this.props.view))
    this.result = scope.value
    this.dispose = scope.dispose
    // A server never commits.
    if (onServer) this.dispose()
    else {
      uncommitted.add(this)
      this.timer = setTimeout(() => this.end(), ABANDON_MS)
    }
  }

  keep(): void {
    clearTimeout(this.timer)
    uncommitted.delete(this)
  }

  end(): void {
    this.keep()
    this.ended = true
    this.dispose()
  }

  disconnect(): void {
    this.connected = false
    if (this.unmounted) this.end()
    else if (missesUnmounts) queueMicrotask(() => this.connected || this.end())
  }

  unmount(): void {
    this.unmounted = true
    // A hidden component has no passive effect left to clean up.
    if (!this.connected) queueMicrotask(() => this.unmounted && this.end())
  }
}

/**
 * Runs `setup` once for each component instance and returns its result. The stores, effects and listeners that it
 * makes end at unmount. `props` is live: effects and computed values follow it.
 *
 * @example
 * const form = useSetup(() => createStore('form', { state: { name: '' } }))
 */
export function useSetup<Result>(setup: () => Result): Result
export function useSetup<Result, Props extends object>(
  setup: (props: Readonly<Props>) => Result,
  props: Props,
): Result
export function useSetup(setup: (props: object) => unknown, props: object = {}): unknown {
  return useSetupFor(undefined, setup, props)
}

/** Like `useSetup`, but it runs `setup` again for another `owner`. */
export function useSetupFor<Result>(owner: unknown, setup: (props: object) => Result, props: object): Result {
  const ref = useRef<Instance<Result, object>>(undefined)
  const [, rerender] = useReducer((count: number) => count + 1, 0)
  if (!ref.current || ref.current.ended || ref.current.owner !== owner)
    ref.current = new Instance(owner, setup, props)
  const instance = ref.current

  // Unlike the other effects, this one is left alone by StrictMode, Suspense and Activity.
  useInsertionEffect(() => {
    instance.keep()
    instance.unmounted = false
    return () => instance.unmount()
  }, [instance])
  useCommitEffect(() => {
    instance.props.update(props)
    runJobs()
  })
  useEffect(() => {
    instance.connected = true
    for (const abandoned of uncommitted) abandoned.end()
    if (instance.ended) rerender()
    return () => instance.disconnect()
  }, [instance])
  return instance.result
}
