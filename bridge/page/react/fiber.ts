/** The parts of React's internals that the observer reads. They are the same in React 18 and 19. */
export interface Fiber {
  tag: number
  key: string | null
  index: number
  type: unknown
  elementType: unknown
  stateNode: unknown
  ref: unknown
  return: Fiber | null
  child: Fiber | null
  sibling: Fiber | null
  /** During a commit, the same fiber as the last commit left it. */
  alternate: Fiber | null
  deletions: Fiber[] | null
  flags: number
  subtreeFlags: number
  lanes: number
  childLanes: number
  mode: number
  memoizedProps: unknown
  /** A function's first hook, or a class's state. */
  memoizedState: unknown
  updateQueue: unknown
  dependencies: { firstContext: ContextRead | null } | null
  selfBaseDuration?: number
}

export interface FiberRoot {
  current: Fiber
  containerInfo: Node
  pendingLanes: number
  suspendedLanes: number
  pingedLanes: number
  expiredLanes: number
  cancelPendingCommit?: unknown
  timeoutHandle: unknown
}

export interface Hook {
  memoizedState: unknown
  /** On the alternate: the updates that were waiting when the render began. */
  baseQueue: unknown
  queue: { getSnapshot?: () => unknown; lastRenderedReducer?: unknown } | null
  next: Hook | null
}

export interface ContextRead {
  context: { displayName?: string; _currentValue?: unknown }
  memoizedValue: unknown
  next: ContextRead | null
}

export const CLASS = 1
export const ROOT = 3
export const TEXT = 6
export const CONSUMER = 9
export const PROVIDER = 10
export const FORWARD_REF = 11
export const SUSPENSE = 13
export const MEMO_WRAPPER = 14
export const MEMO = 15
/** What Suspense and `Activity` hide their content in. It has a state while that is hidden. */
export const OFFSCREEN = 22
export const ACTIVITY = 31

export const RENDERED = 1
export const CAUGHT_ERROR = 128
/** React 19 sets this flag on a fiber that called `useContext` in this pass. */
export const READ_CONTEXT = 524288
/** The synchronous lane, which every store update takes, is 1 in React 18 and 2 in React 19. */
export const SYNC_LANES = 3
/** The lanes of transitions and deferred values lie between these, in React 18 and 19. */
const URGENT_LANES = 63
const DEFERRED_LANES = 0x3fffc0
const PROFILED = 2
const PORTAL = 4
const FRAGMENT = 7

export const hasHooks = ({ tag }: Fiber): boolean => tag === 0 || tag === FORWARD_REF || tag === MEMO
export const isComponent = (fiber: Fiber): boolean =>
  hasHooks(fiber) || fiber.tag === CLASS || fiber.tag === CONSUMER
/** React 19 gives `<title>`, `<link>`, `<body>` and their like tags of their own. */
export const isElement = ({ tag }: Fiber): boolean => tag === 5 || tag === 26 || tag === 27

/** A fragment's and a portal's props are their children, and a memo's are those of the component in it. */
export const hasOwnProps = ({ tag }: Fiber): boolean =>
  tag !== FRAGMENT && tag !== PORTAL && tag !== MEMO_WRAPPER

/** Whether a root or a Suspense boundary has only the server's HTML. */
export function isDehydrated({ memoizedState }: Fiber): boolean {
  const state = memoizedState as { isDehydrated?: boolean; dehydrated?: unknown } | null
  return !!(state?.isDehydrated ?? state?.dehydrated)
}

/** Whether a render was for updates that React may put off. */
export function wasDeferred(fiber: Fiber, old: Fiber): boolean {
  const lanes = old.lanes & ~fiber.lanes
  return !(lanes & URGENT_LANES) && (lanes & DEFERRED_LANES) > 0
}

export const firstHook = (fiber: Fiber): Hook | null =>
  hasHooks(fiber) ? (fiber.memoizedState as Hook | null) : null

/** Milliseconds in the component itself, where React's build measures them. */
export const ownTime = (fiber: Fiber): number | undefined =>
  fiber.mode & PROFILED ? fiber.selfBaseDuration : undefined

export const inDevelopmentBuild = (fiber: Fiber): boolean => '_debugOwner' in fiber

/** Whether a root's fiber has the shape that this folder was written for. */
export const fits = (fiber: Fiber): boolean =>
  fiber.tag === ROOT &&
  typeof fiber.flags === 'number' &&
  typeof fiber.lanes === 'number' &&
  ['alternate', 'child', 'deletions', 'dependencies', 'memoizedProps', 'memoizedState'].every(
    (field) => field in fiber,
  )

/** Visits the fibers under `parent` in order, and passes over those under one for which `visit` gives `false`. */
export function descend(parent: Fiber, visit: (fiber: Fiber) => boolean | void): void {
  for (let fiber = parent.child; fiber; fiber = fiber.sibling) {
    if (visit(fiber) !== false) descend(fiber, visit)
  }
}

/** The context of a provider or consumer. React keeps it in a different place in each version and build. */
export function contextOf({ type }: Fiber): ContextRead['context'] {
  const { _context } = type as { _context?: object }
  return _context ?? (type as object)
}
