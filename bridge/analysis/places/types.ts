import type { Load } from '../../protocol/script-files.ts'
import type { Place } from '../../protocol/source.ts'
import type { Row } from '../../protocol/topics.ts'

export type { Place }
export type RawPlace = Row<'rawPlaces'>
export type ResolvedPlace = Row<'places'>

export type Resolution = Omit<ResolvedPlace, 'id'>

/** A map that the site does not serve. */
export interface MapFile {
  /** Its file name, or its path in a folder. */
  name: string
  read(): Promise<string>
}

/** Awaited between pieces of work, so that a thread with other duties can see to them. */
export type Pause = () => Promise<void> | void

export interface ResolverOptions {
  load?: Load
  /** The project's folder, which is taken off absolute paths. */
  root?: string
  /** The stacks name source files, as they do under Vitest and Jest. */
  stacksMapped?: boolean
  pause?: Pause
}

/** What the resolver may use. Scripts and maps add to those that it was given before. */
export interface Evidence {
  /** The addresses of the page's own scripts, oldest first. No other script is loaded. */
  scripts?: readonly string[]
  maps?: readonly MapFile[]
  /** Rows that were made of the same raw places before. Each stands, unless more is known now. */
  earlier?: readonly ResolvedPlace[]
}

/** The lines of a source: all of them, unless it is very long. */
export interface Excerpt {
  firstLine: number
  lines: string[]
}
