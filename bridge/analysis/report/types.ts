import type { Cause, Render } from '../../protocol/render-facts.ts'
import type { Row } from '../../protocol/topics.ts'
import type { Place } from '../../protocol/source.ts'

export type { Place }

/** What rendered, by what the person did, and the lines that are worth changing. */
export interface Report {
  /** Of this format, in which a baseline is stored. The first had no number. */
  version: number
  /** Oldest first. One is listed only if something rendered. */
  interactions: Interaction[]
  /** The app's own come first. They are ordered by time where that is known, else by renders. */
  findings: Finding[]
  /** Renders that were seen but that the log had no room for. Only `totals` counts them. */
  omitted: number
  /** With a profile: the components and effects that took time, costliest first. */
  profile?: ProfiledWork[]
  /** Of all that was seen, listed or not. `changed` counts the renders under which the page changed. */
  totals: { renders: number; changed: number; ms: number | null }
  /** The frames of over 50 ms in which no event's interaction did any work, if there were any. */
  slowFrames?: SlowFrame[]
}

export interface SlowFrame {
  ms: number
  /** Style, layout and paint. */
  browser: number
  /** The longest script in it. */
  script: { ms: number; invoker: string; name: string; file: string } | null
}

/** The time that a component's own work or an effect took in all, and the line and function that took most of it. */
export type ProfiledWork = Omit<Row<'profile'>, 'id' | 'component' | 'samples'>

/** The renders that one event, the load or one async update set off. */
export interface Interaction {
  /** The DOM event in which its first update was made, such as `click`, or else `load` or `async`. */
  event: string
  /** As `button "Save"`. */
  target: string | null
  /** From the event to the next paint. */
  ms: number | null
  /** From the event to the paint of its last commit, where that came later, as a transition's does. */
  settledMs: number | null
  /** Where its time went, in milliseconds. `browser` is style, layout and paint. */
  time: { handlers: number; render: number; effects: number; browser: number } | null
  /** The index of the interaction that was waiting for this one, as a submit waits for its reply. */
  replyTo: number | null
  /** Indexes into the report's findings. */
  findings: number[]
  /** In order, those that effects caused in turn included. */
  renders: ReportedRender[]
  /** How many more it had, which a full log has folded into an earlier interaction's, or dropped. */
  unlisted?: number
}

/** Why a component rendered, and the line that asked for it. */
export type ReportedCause = Cause & {
  /** The app's own line that asked for this update. */
  at?: Place
  /** The component's own call through which it was woken, as `useLocation`. */
  via?: { hook: string; at: Place }
  /** Of a state: what the source calls it. */
  state?: string
  /** The component whose effect asked for this update. */
  effectOf?: string
}

/** One render, with its causes and the place of its component. */
export interface ReportedRender extends Render {
  /** Where the component is defined. */
  source: Place | null
  /** Its npm package; `null` for the app's own code, or when that is not known. */
  library: string | null
  /** The first is the update that the component asked for itself, if it did. */
  causes: ReportedCause[]
  /** Something under it changed on the page. It is `null` in an older recording. */
  changed: boolean | null
  /** In the component itself, where React's build measures that. */
  ms: number | null
  /** How many alike renders it stands for, itself included, if a full log has folded later ones into it. */
  repeats?: number
}

/** One root cause of renders that need not have happened. */
export interface Finding {
  /** A stable id, listed in the manual. */
  fault: string
  /** The distinct components that render for nothing. */
  components: string[]
  /** How many renders the cure would spare. */
  renders: number
  /** The time of those renders, where React's build or a profile measures it. */
  ms: number | null
  /** The cure is known to leave the page as it is. If not, it is likely to. */
  certain: boolean
  /** The line to change where it is known, else the component that holds it. */
  at: Place | null
  /** The component that holds that line. A baseline of an older release lacks this and `names`. */
  holder?: string
  /** The props, states, contexts, hooks or dependencies that it is about. */
  names?: string[]
  /** The lines of other changes without which this one spares nothing, if there are any. */
  needs?: (Place | null)[]
  /** Set when no line of the app's can be changed instead. */
  library: string | null
  advice: string
}
