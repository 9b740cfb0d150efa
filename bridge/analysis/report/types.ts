import type { Cause, Render } from '../../protocol/render-facts.ts'
import type { Row } from '../../protocol/topics.ts'

/** Lines and columns count from 1. The original source where a map is found, else the script's address. */
export interface Place {
  file: string
  line: number
  column: number
}

/** What rendered, by what the person did, and the lines that are worth changing. */
export interface Report {
  /** Of this format, in which a baseline is stored. The first had no number. */
  version: number
  /** Oldest first. One is listed only if something rendered. */
  interactions: Interaction[]
  /** Costliest first, the app's own before libraries'. */
  findings: Finding[]
  /** Renders that were seen but that the log had no room for. Nothing else in the report counts them. */
  omitted: number
  /** With a profile: the components and effects that took time, costliest first. */
  profile?: ProfiledWork[]
}

/** The time that a component's own work or an effect took in all, and the line and function that took most of it. */
export type ProfiledWork = Omit<Row<'profile'>, 'id' | 'component'>

/** The renders that one event, the load or one async update set off. */
export interface Interaction {
  /** The DOM event in which its first update was made, such as `click`, or else `load` or `async`. */
  event: string
  /** As `button "Save"`. */
  target: string | null
  /** From the event to the next paint. */
  ms: number | null
  /** In order, those that effects caused in turn included. */
  renders: ReportedRender[]
}

/** Why a component rendered, and the line that asked for it. */
export type ReportedCause = Cause & {
  /** The app's own line that asked for this update. */
  at?: Place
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
  /** In the component itself, where React's build measures that. */
  ms: number | null
}

/** One root cause of renders that need not have happened. */
export interface Finding {
  /** A stable id, listed in the manual. */
  fault: string
  /** The distinct components that render for nothing. */
  components: string[]
  /** How many renders the cure would spare. */
  renders: number
  /** The time of those renders, where React's build measures it. */
  ms: number | null
  /** The cure is known to leave the page as it is. If not, it is likely to. */
  certain: boolean
  /** The line to change where it is known, else the component that holds it. */
  at: Place | null
  /** Set when that line is not the app's. */
  library: string | null
  advice: string
}
