// The stack of a hook call, taken in a render that React runs anyway. No component is ever called for it.
import { keepFast, spyOn, stopSpying } from './accessor.ts'
import { CallStack } from './call-stack.ts'
import { appRoots } from './commits.ts'
import { ContextCalls } from './context-calls.ts'
import { descend, firstHook, fits, type Fiber, type FiberRoot, type Hook } from './fiber.ts'
import { isEffectHook, memoOf } from './hooks.ts'
import { sourceOf } from './names.ts'
import { fieldOf } from '../values/read.ts'

/** Instances of one component that may wait for a render at the same time. */
const MOST_WAITING = 5

interface OfComponent {
  /** By the hooks' positions. It is filled at the component's next render. */
  readonly stacks: string[]
  waiting: number
}

/** Observers share one of these, also those from another copy of the package. */
const CALLS = Symbol.for('storelens.hook-calls.1')
const shared = globalThis as { [CALLS]?: HookCalls }

/** The frames below the component's own, and the one of React's that called it, say nothing. */
function upToComponent(stack: string, name: unknown): string {
  const frames = stack.split('\n')
  const own = frames.findLastIndex((frame) => frame.includes(` ${name} (`) || frame.startsWith(`${name}@`))
  return name && own >= 0 ? frames.slice(0, own + 2).join('\n') : stack
}

export class HookCalls {
  readonly contexts = new ContextCalls(() => this.isOwnRead)
  private users = 0
  private isOwnRead = false
  private lastCommit: WeakRef<Fiber> | undefined
  private readonly byType = new WeakMap<object, OfComponent>()
  /** Components whose update has been looked under for providers. */
  private readonly searched = new WeakSet<object>()
  /** For each root, the lanes whose updates have been looked at since its last commit. */
  private readonly watched = new WeakMap<FiberRoot, number>()
  private readonly spied = new Set<WeakRef<Hook>>()
  /** Writing a stack as text waits for the commit. */
  private readonly taken: (() => void)[] = []

  /** It needs somebody to listen to commits until it is left. */
  static join(): HookCalls {
    const calls = (shared[CALLS] ??= new HookCalls())
    calls.users++
    for (const root of appRoots()) if (fits(root.current)) calls.watch(root)
    return calls
  }

  leave(): void {
    if (--this.users) return
    this.isOwnRead = true
    for (const root of appRoots().filter((one) => this.watched.has(one))) {
      stopSpying(root, 'containerInfo')
      keepFast(root)
    }
    for (const hook of this.spied) if (hook.deref()) stopSpying(hook.deref()!, 'baseQueue')
    this.contexts.stop()
    delete shared[CALLS]
  }

  /** React reads a root's container as it begins to render, when the way down to each update is marked. */
  private watch(root: FiberRoot): void {
    const onGet = (): void => {
      const { current } = root
      if (this.isOwnRead || !current.childLanes || this.watched.get(root) === current.childLanes) return
      this.watched.set(root, current.childLanes)
      descend(current, (fiber) => {
        if (fiber.lanes) this.expectUpdate(fiber)
        return fiber.childLanes !== 0
      })
    }
    if (!spyOn(root, 'containerInfo', root.containerInfo, { onGet })) return
    this.watched.set(root, 0)
    keepFast(root)
  }

  private expectUpdate(fiber: Fiber): void {
    const type = fiber.type as object
    if (Object(type) !== type || this.searched.has(type)) return
    this.searched.add(type)
    this.stacksOf(fiber)
    this.contexts.expectUnder(fiber)
  }

  /** The stacks of a component's hooks, by their positions. If it has none yet, its next render fills the list. */
  stacksOf(fiber: Fiber): readonly string[] {
    let known = this.byType.get(fiber.type as object)
    if (!known) this.byType.set(fiber.type as object, (known = { stacks: [], waiting: 0 }))
    if (known.stacks.length || known.waiting >= MOST_WAITING) return known.stacks
    known.waiting++
    const name = fieldOf(sourceOf(fiber), 'name')
    let index = 0
    for (let hook = firstHook(fiber); hook; hook = hook.next, index++)
      if (hook.queue || isEffectHook(hook) || memoOf(hook)) this.spy(hook, known.stacks, index, name)
    return known.stacks
  }

  /** React copies this field from the last render's hook, inside the call of that hook. */
  private spy(hook: Hook, stacks: string[], index: number, name: unknown): void {
    const ref = new WeakRef(hook)
    const onGet = (): void => {
      if (this.isOwnRead) return
      this.spied.delete(ref)
      this.isOwnRead = true
      stopSpying(hook, 'baseQueue')
      this.isOwnRead = false
      const stack = stacks[index] ? undefined : new CallStack()
      if (stack) this.taken.push(() => (stacks[index] = upToComponent(stack.text, name)))
    }
    if (spyOn(hook, 'baseQueue', hook.baseQueue, { onGet })) this.spied.add(ref)
  }

  /** Runs an observer's work on a commit, whose own looks at hooks and contexts are no calls. */
  duringCommit(root: FiberRoot, work: () => void): void {
    this.isOwnRead = true
    try {
      if (this.watched.has(root)) this.watched.set(root, 0)
      else this.watch(root)
      for (const write of this.taken.splice(0)) write()
      // Each observer calls this, and `root.current` is still the last commit's.
      if (this.lastCommit?.deref() !== root.current) this.contexts.endRender()
      this.lastCommit = new WeakRef(root.current)
      work()
    } finally {
      this.isOwnRead = false
    }
  }
}
