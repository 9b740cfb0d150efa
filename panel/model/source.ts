import type { Client } from '../../bridge/protocol/client.ts'
import { rowsOf, type Tables } from '../../bridge/protocol/tables.ts'

/** What the views show: one page load of one frame, or a recording. Ids and refs mean something only within it. */
export interface Source {
  key: string
  /** `earlier` is a page load that has ended, kept because the person asked to keep the log. */
  kind: 'live' | 'earlier' | 'recording'
  frame: number
  /** A recording's file name. */
  fileName?: string
  /** What the person should know about a recording. */
  notice?: string
  /** What whoever saved a recording typed about it. */
  testerNote?: string
  /** Source maps are being read, so lines and names may still change. */
  readingMaps?: boolean
  /** The commands that `request` answers. */
  commands: readonly string[]
  tables: Tables
  request: Client['request']
  /** Of a live page, whose `tables` may lag behind: settles once they hold what the page has now. */
  catchUp?(): Promise<void>
}

/** The tables that the panel makes by itself, from source maps. */
export function mappedTables(source: Source | undefined): Tables {
  const { places, errorStacks } = source?.tables ?? {}
  return { ...(places && { places }), ...(errorStacks && { errorStacks }) }
}

/** The address of a source's page without its scheme, or a recording's file name. */
export function sourceName(source: Source): string {
  const url = rowsOf(source.tables, 'status')[0]?.url
  return source.fileName ?? url?.replace(/^https?:\/\//, '').replace(/\/$/, '') ?? `frame ${source.frame}`
}

export const hasReact = ({ tables }: Source): boolean => rowsOf(tables, 'renderStatus')[0]?.react === 'found'

/** Every frame has an agent while the panel is open, and most frames inside a page have nothing to show. */
export const isWorthListing = (source: Source): boolean =>
  !source.frame || source.kind !== 'live' || hasReact(source) || rowsOf(source.tables, 'stores').length > 0
