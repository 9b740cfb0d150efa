import type { Keys } from '../../library/probe/data.ts'
import type { Handle } from './hook-source.ts'
import type { tools } from './tools/index.ts'

/** All that is of no use until there is an agent. The extension's page script does without it until then. */
export type Tools = typeof tools

/** How one library's store is read. */
export interface Driver {
  library: string
  /** Whether an action in the past applies to the present state. Otherwise the past becomes the present. */
  keepsPresent?: boolean
  /** The store itself, where we have it. */
  handle?: Handle
  /** The app's state, where it can be asked for. */
  read?(): unknown
  /** Gives a state in types that the panel knows. */
  translate?(state: unknown): unknown
  /** Whether a hook's value is a piece of this store, for libraries whose hooks show no more than that. */
  owns?(value: unknown): boolean
  /** For a library that later reports our own write as if it were the app's. */
  isEcho?(state: unknown, shown: unknown): boolean
  writer(tools: Tools): Writer
}

/** How one library's store is written to. */
export interface Writer {
  /** Gives the app a state. With `lasting` it is an edit, and otherwise a jump. A store without it sits jumps out. */
  write?(state: unknown, lasting: boolean, from: unknown): void
  /** `set` makes an edit of the whole state, for libraries whose only action is to set it. */
  dispatch(name: string, args: readonly unknown[], set: (state: unknown) => void): unknown
  /** Edits one path, where replacing the whole state will not do. */
  set?(path: Keys, value: unknown): void
  actionNames?(state: unknown): string[]
}

export const cannot = (what: string): never => {
  throw new Error(`storelens: ${what}`)
}
