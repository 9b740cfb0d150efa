import { runningStopwatch } from '../time/running.ts'
import { keepFast, spyOn, stopSpying, type Spies } from './accessor.ts'
import type { CallStack } from './call-stack.ts'
import { runningEffect, type EffectRun } from './effects.ts'
import { SYNC_LANES, type Fiber, type FiberRoot } from './fiber.ts'
import type { UpdateMatcher } from './match-updates.ts'
import type { Trigger } from './triggers.ts'
import {
  holdsOptimistic,
  isReact18,
  pollQueues,
  type Heard,
  type Queued,
  type UpdateQueue,
} from './update-queues.ts'

/** A request for a render: who made it, and what led to it. */
export interface TracedUpdate {
  readonly stack: CallStack
  readonly trigger: Trigger
  /** The effect that made it. */
  readonly effect: EffectRun | undefined
}

/** What the tracer does for each root. */
export interface UpdateSource {
  trigger(): Trigger
  trace(): TracedUpdate
  /** Whether this update is a store's whose change has been traced already. Asking ends that. */
  takeExplained(): boolean
  /** It comes with the agent. Until then, several updates before one render have no lines. */
  readonly matcher?: UpdateMatcher
}

/** The updates that wait in one lane, which is React's word for a priority. */
class Lane {
  /** Set while the lane is known to have one traced update and no other. */
  only: TracedUpdate | undefined
  /** If not, it holds only notifications whose changes have their own lines. */
  traced = false
  /** One of its updates came from an effect that `StrictMode` was repeating. */
  repeated = false
  byQueue: Map<UpdateQueue, TracedUpdate> | undefined

  constructor(
    readonly bits: number,
    readonly trigger: Trigger,
  ) {}
}

/** Stacks that are taken before one render. A store that wakes more components has told its line by then. */
export const MOST_UPDATES = 300
/** Of a wide notification's stacks, these many are compared. */
const COMPARED_STACKS = 20

/** Traces the updates of one root, by an accessor on the property that React sets inside each of them. */
export class RootUpdates {
  private pending: Lane[] = []
  /** The lanes of the commit that is under way. */
  private finished: Lane[] = []
  /** The updates since the last render began. */
  private batch: TracedUpdate[] = []
  private complete = true
  /** Those of the last render's updates that were for no state. */
  private notifications: TracedUpdate[] = []
  private rendering = false
  private committed = false
  private lanes: number
  private poll: ReturnType<typeof pollQueues> | undefined
  private stopHearing: (() => Heard) | undefined
  private readonly polls: boolean
  private readonly spied: string[] = []

  constructor(
    private readonly root: FiberRoot,
    private readonly source: UpdateSource,
  ) {
    this.lanes = root.pendingLanes
    this.polls = isReact18(root)
    const work = () => runningStopwatch()?.work
    const spy = <Key extends keyof FiberRoot>(key: Key, spies: Spies<FiberRoot[Key]>): void =>
      void (spyOn(root, key, root[key], spies) && this.spied.push(key))
    spy('pendingLanes', {
      onSet: (lanes) => this.onLanes(lanes),
      // Outside an effect, React next reads this when the layout effects of a commit have run.
      onGet: () => runningEffect() || work()?.endLayout(),
    })
    // React reads this as it is about to render,
    spy('timeoutHandle', { onGet: () => (this.onRender(), work()?.mayRender()) })
    // and this before each slice of a transition, and as any render ends.
    spy('expiredLanes', { onGet: () => work()?.isRendering(this.renderedLane()?.trigger.timing) })
    keepFast(root)
  }

  stop(): void {
    this.stopHearing?.()
    for (const key of this.spied) stopSpying(this.root, key)
    keepFast(this.root)
  }

  /** React takes the lane with the lowest bit first, unless that is waiting for data. */
  private renderedLane(): Lane | undefined {
    if (!this.committed && this.finished.length) return this.finished[0]
    const { suspendedLanes, pingedLanes } = this.root
    const ready = this.lanes & (~suspendedLanes | pingedLanes)
    return this.pending.find(({ bits }) => bits & ready & -ready)
  }

  private onLanes(lanes: number): void {
    const before = this.lanes
    this.lanes = lanes
    if (this.committed) this.forgetCommit()
    if (lanes && (lanes & before) === before) return this.onUpdate(lanes & ~before)
    this.endBatch()
    this.finished = this.pending.filter(({ bits }) => !(bits & lanes))
    this.pending = this.pending.filter(({ bits }) => bits & lanes)
    // A render leaves work of its own: a deferred value, or a setter's call that changed nothing and was passed over.
    for (let left = lanes & ~before; left; left &= left - 1) {
      this.pending.push(new Lane(left & -left, this.finished[0]?.trigger ?? this.source.trigger()))
    }
  }

  private onUpdate(newLane: number): void {
    if (this.rendering) this.interrupt()
    const lane = newLane ? new Lane(newLane, this.source.trigger()) : undefined
    if (lane) this.pending.push(lane)
    // With no new lane it has joined one that was waiting, and which is not known.
    const candidates = lane ? [lane] : this.pending
    if (runningEffect()?.repeated) for (const joined of candidates) joined.repeated = true
    if (this.source.takeExplained()) return
    for (const joined of candidates) {
      joined.only = undefined
      joined.traced = true
    }
    if (this.batch.length >= MOST_UPDATES) return void (this.complete = false)
    const update = this.source.trace()
    if (lane) lane.only = update
    if (this.batch.push(update) === 1) this.notifications = []
    if (!this.polls) return
    const queued = (this.poll ??= pollQueues(this.root))()
    if (queued) this.assign(queued, update)
    else if (queued === null) this.notifications.push(update)
    else this.complete = false
  }

  private onRender(): void {
    // React 19 also reads it before a render that it puts off, and more updates may follow.
    if (this.rendering || !this.batch.length) return
    this.rendering = true
    if (!this.polls && !this.laneOfLoneUpdate()) this.stopHearing = this.source.matcher?.hearQueues(this.root)
  }

  /**
   * An update has come during a render, or before one that React has put off. If no queue has heard anything, the
   * batch may as well go on. A lone update is not listened for, but its render marks the way down to it.
   */
  private interrupt(): void {
    const heard = this.stopHearing?.()
    this.stopHearing = undefined
    this.rendering = false
    const lone = this.laneOfLoneUpdate()?.bits ?? 0
    if (this.polls || (heard ? heard.queued.length : this.root.current.childLanes & lone))
      this.endBatch(heard)
  }

  private laneOfLoneUpdate(): Lane | undefined {
    return this.batch.length === 1 ? this.pending.find(({ only }) => only === this.batch[0]) : undefined
  }

  private endBatch(heard = this.stopHearing?.()): void {
    this.stopHearing = undefined
    this.rendering = false
    if (!this.batch.length) return
    const matched = heard && this.source.matcher!.matchUpdates(this.batch, heard, this.complete)
    matched?.forEach((queued, update) => queued && this.assign(queued, update))
    if (matched) this.notifications = this.batch.filter((one) => !matched.has(one))
    this.batch = []
    this.complete = true
    this.poll = undefined
  }

  private assign({ queue, lane: bits }: Queued, update: TracedUpdate): void {
    const lane = this.pending.find((other) => other.bits & bits)
    if (lane && !(lane.byQueue ??= new Map()).has(queue)) lane.byQueue.set(queue, update)
  }

  /** Called inside a commit. Returns the trigger of its first update. */
  onCommit(): Trigger | undefined {
    this.committed = true
    return this.finished[0]?.trigger
  }

  /** Inside a commit: whether `StrictMode` had a part in it, by undoing some effects and running them again. */
  hasRepeats(): boolean {
    return this.finished.some(({ repeated }) => repeated)
  }

  /** Lets go of the stacks and the queues, which lead to fibers. */
  forgetCommit(): void {
    if (!this.committed) return
    this.committed = false
    this.finished = []
    if (!this.batch.length) this.notifications = []
  }

  /** The lanes in which a component had work. React clears those of one whose result it drops. */
  private lanesOf({ alternate }: Fiber): Lane[] {
    const bits = alternate?.lanes
    return this.finished.filter((lane) => lane.traced && (!bits || lane.bits & bits))
  }

  /** Inside a commit: the first update of one of these states of a component. */
  ofState(fiber: Fiber, queues: readonly UpdateQueue[]): TracedUpdate | undefined {
    const lanes = this.lanesOf(fiber)
    for (const { byQueue } of lanes) {
      for (const queue of byQueue ? queues : []) if (byQueue!.has(queue)) return byQueue!.get(queue)
    }
    const [lane] = lanes
    if (lanes.length !== 1 || lane!.byQueue) return
    return lane!.bits & SYNC_LANES || !holdsOptimistic(fiber, queues[0]) ? lane!.only : undefined
  }

  /** Inside a commit: the update by which a store woke its components, if all notifications came from one line. */
  ofNotification(): TracedUpdate | undefined {
    const { notifications, finished } = this
    const [first] = notifications
    if (!first) return finished.length === 1 ? finished[0]!.only : undefined
    const step = Math.ceil(notifications.length / COMPARED_STACKS)
    for (let at = notifications.length - 1; at > 0; at -= step) {
      if (notifications[at]!.stack.text !== first.stack.text) return
    }
    return first
  }
}
