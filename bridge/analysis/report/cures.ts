import type { Place } from '../../protocol/source.ts'
import { isMount, isUpdate, neighbourOf, type LoggedRender } from './renders.ts'
import type { Outcomes } from './outcomes.ts'

/** Where a change has to be made. */
export interface Line {
  readonly at: Place | null
  /** Set when no line of the app's can be changed instead. */
  readonly library: string | null
  /** The component that holds the line. */
  readonly holder: string
}

/** One change to the code. Renders that need the same change share one of these. */
export interface Cure extends Line {
  /** The same for the same change as the log grows. */
  readonly key: string
  readonly fault: string
  /** The props, states, contexts, hooks or dependencies that it is about. */
  readonly names: readonly string[]
  /** What was seen, and what to do. Neither has its last full stop, and the second starts in lower case. */
  readonly seen: string
  readonly remedy: string
  /** The page may do otherwise with it, whatever was seen. */
  readonly unsure?: boolean
  /** It adds a memo, or feeds one of a library's, so any cure nearer to the update comes first. */
  readonly lastResort?: boolean
  /** It is worth a change however few renders it spares. */
  readonly alwaysMatters?: boolean
  /** The renders that show it, where it spares none. */
  readonly shownBy?: readonly LoggedRender[]
  /** Its time, where that is not the time of the renders that it spares. */
  readonly ms?: number
  /** The steps of a loop, which lead back to the first. */
  readonly cycle?: readonly string[]
}

/** What a render needs, all together, to be spared. */
export interface Need {
  readonly cures: readonly Cure[]
  /** It goes with a render above it, and has no cure of its own. */
  readonly follows: boolean
  /** Its cure was found from the update, and not from its inputs. */
  readonly fromUpdate?: boolean
}

export const keyOf = (...parts: unknown[]): string => JSON.stringify(parts)

/** The cure of each render. Those from its inputs come first, and a rule that starts at the update can take it over. */
export class Credits {
  readonly needs = new Map<LoggedRender, Need>()
  /** Those that spare no render, and are findings all the same. */
  readonly others: Cure[] = []

  constructor(private readonly outcomes: Outcomes) {}

  isTaken = (render: LoggedRender | undefined): boolean => !!render && !!this.needs.get(render)?.fromUpdate

  /** Whether it has no cure yet, or only a last resort. */
  isOpen = (render: LoggedRender): boolean => {
    const need = this.needs.get(render)
    return !need || (!need.fromUpdate && need.cures.some((cure) => cure.lastResort || cure.library))
  }

  give(cure: Cure, renders: Iterable<LoggedRender>, heads: ReadonlySet<LoggedRender> = new Set()): void {
    const cures = [cure]
    for (const render of renders)
      this.needs.set(render, { cures, follows: !heads.has(render), fromUpdate: true })
    if (cure.shownBy) this.others.push(cure)
  }

  /**
   * These renders, and all that would not happen without them. What is spared by another cure already counts as gone,
   * and a render that `mayTake` refuses stays with what is under it.
   */
  sparedWith(heads: readonly LoggedRender[], mayTake?: (render: LoggedRender) => boolean): LoggedRender[] {
    const spared = new Set<LoggedRender | undefined>()
    const goes = (leader: LoggedRender | undefined): boolean => spared.has(leader) || this.isTaken(leader)
    for (const head of heads) {
      if (spared.has(head) || this.isTaken(head)) continue
      spared.add(head)
      for (const render of this.outcomes.following(head)) {
        const { causes } = render.row
        if (isMount(render) || causes.some(isUpdate) || this.isTaken(render)) continue
        const leaders = causes
          .filter(({ kind }) => kind === 'context')
          .map((one) => neighbourOf(render, one.provider))
        if (render.parent || !leaders.length) leaders.push(render.parent ?? render.above)
        const follows = leaders.every(goes) && leaders.some((leader) => spared.has(leader))
        if (follows && this.outcomes.isVain(render) && (mayTake?.(render) ?? true)) spared.add(render)
      }
    }
    return [...spared] as LoggedRender[]
  }
}
