import type { Keys } from '../../../library/probe/data.ts'
import type { ForeignStore } from './foreign-store.ts'
import type { Handle } from './hook-source.ts'
import type { Ask } from './messages.ts'
import type { Action } from './options.ts'
import type { Equipment } from './tools/equipment.ts'

/** All that is of no use until there is an agent. The extension's page script does without it until then. */
export interface Tools {
  equipStore(store: ForeignStore, tools: Tools): Equipment
  listZustandMiddleware(api: Handle, store: ForeignStore): (() => void) | undefined
  actionOf(type: string, args: readonly unknown[]): Action
  jsonWriter(ask: Ask): Writer
  atomWriter(ask: Ask): Writer
  atomsWriter(ask: Ask, snapshotIds: WeakMap<object, number>): Writer
  valtioTranslator(read: () => unknown): Translator
  valtioWriter(ask: Ask): Writer
  zustandWriter(ask: Ask, read: () => unknown, key?: string): Writer
}

/** How one library's store is read. */
export interface Driver {
  library: string
  /** Whether an action in the past applies to the present state. Otherwise the past becomes the present. */
  keepsPresent?: boolean
  /** The store itself, where we have it. */
  handle?: Handle
  /** The app's state, where it can be asked for. */
  read?(): unknown
  /** For a library whose states the panel cannot show as they are. */
  translator?(tools: Tools): Translator
  /** For a library that later reports our own write as if it were the app's. */
  isEcho?(state: unknown, shown: unknown): boolean
  /** The app has asked for this store to be shown, so it is looked into whether or not a panel is open. */
  invited?: boolean
  /** It has no middleware, and was found through its components. */
  found?: boolean
  /** A store without it can only be read. */
  writer?(tools: Tools): Writer
}

export interface Translator {
  /** Gives a state in types that the panel knows. */
  translate(state: unknown): unknown
  /** Whether a hook's value is a piece of this store, for libraries whose hooks show no more than that. */
  owns(value: unknown): boolean
}

/** How one library's store is written to. */
export interface Writer {
  /** Gives the app a state. With `lasting` it is an edit, and otherwise a jump. */
  write(state: unknown, lasting: boolean, from: unknown): void
  /** `set` makes an edit of the whole state, for libraries whose only action is to set it. */
  dispatch(name: string, args: readonly unknown[], set: (state: unknown) => void): unknown
  /** Edits one path, where replacing the whole state will not do. */
  set?(path: Keys, value: unknown): void
  actionNames?(state: unknown): string[]
}

export const cannot = (what: string): never => {
  throw new Error(`storelens: ${what}`)
}

/** A writer throws this when the app took no notice of it, and the controls put it into words. */
export const IGNORED = /* @__PURE__ */ Symbol.for('storelens.ignored')
