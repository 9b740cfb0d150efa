import { formatPath, type Keys, type Patch } from '../../../library/probe/data.ts'
import type { Redaction, StatePath } from './redaction.ts'
import type { PatchRow } from '../../protocol/core.ts'
import { PAGE_CHARACTERS, PAGE_ENTRIES, REPLY_ENTRIES } from '../../protocol/limits.ts'
import type { Output } from '../../protocol/topics.ts'
import type { Branch, Entry, Leaf, Value } from '../../protocol/value.ts'
import { withoutQueries } from './addresses.ts'
import { describe, type Opened } from './describe.ts'
import { unwrap } from './read.ts'
import type { Refs } from './refs.ts'
import { MASK } from './secrets.ts'

export const REDACTED: Leaf = { type: 'redacted', text: MASK }
const PREVIEW_CHARACTERS = 200
const TEXT_CHARACTERS = 1000
/** A preview has this many entries in all, of which one container below the first gets at most `NESTED_ENTRIES`. */
const PREVIEW_ENTRIES = 60
const NESTED_ENTRIES = 10
const PREVIEW_DEPTH = 3
/** A page ends early once it has about this much text. */
const REPLY_CHARACTERS = 2_000_000

export type Page = Output<'expand'> & { size: number }

export interface Encoder {
  /** `entries` asks for a smaller preview. */
  encode(value: unknown, place?: StatePath, entries?: number): Value
  encodePatch(patch: Patch, store?: StatePath['store']): PatchRow
  text(text: string, limit?: number): string
  key(key: string): string
  stack(text: string, limit?: number): string
  path(keys: Keys, store?: StatePath['store']): string
  /** With `shallow`, the page's entries come without entries of their own. */
  expand(ref: number, offset?: number, limit?: number, shallow?: boolean): Page
}

/** A branch whose entries have not been filled in yet. */
interface Unfilled {
  branch: Branch
  object: object
  opened: Opened
  depth: number
}

export function createEncoder(refs: Refs, redaction: Redaction): Encoder {
  const { secrets } = redaction

  const text = (whole: string, limit = TEXT_CHARACTERS): string =>
    secrets.mask(whole, 0, limit) + (whole.length > limit ? '…' : '')

  function stack(whole: string, limit = TEXT_CHARACTERS): string {
    const bare = withoutQueries(whole)
    if (!secrets.count()) return text(bare, limit)
    // A frame's line and column are not the hidden number that they may equal.
    const parts = bare.split(/(:\d+:\d+\)?$)/m).map((part, at) => (at % 2 ? part : secrets.maskCode(part)))
    const masked = parts.join('')
    return masked.length > limit ? `${masked.slice(0, limit)}…` : masked
  }

  /** One preview or page. It fills branches breadth first, so that a large first child starves no sibling. */
  function begin() {
    const seen = new Set<object>()
    const unfilled: Unfilled[] = []
    let characters = 0

    function shell(value: unknown, depth: number): Value {
      if (redaction.hidesValue(value)) return REDACTED
      if (value === null || typeof value === 'boolean') return value
      if (Number.isFinite(value) && !Object.is(value, -0)) return value as number
      if (typeof value === 'string') {
        const [size, end] = [value.length, PREVIEW_CHARACTERS]
        const start = secrets.mask(value, 0, end)
        characters += start.length
        return size <= end ? start : { type: 'string', ref: refs.refOf(value), text: start, end, size }
      }
      const found = describe(value)
      characters += Math.min(found.text?.length ?? 0, TEXT_CHARACTERS)
      if (!('size' in found)) return { type: found.type, text: text(found.text) }
      const object = value as object
      const branch: Branch = { type: found.type, ref: refs.refOf(object), size: found.size, entries: [] }
      if (found.text) branch.text = text(found.text)
      if (seen.has(object)) branch.repeated = true
      else unfilled.push({ branch, object, opened: found, depth })
      seen.add(object)
      return branch
    }

    function entries({ object, opened, depth }: Unfilled, offset: number, limit: number): Entry[] {
      const found: Entry[] = []
      for (const [key, child] of opened.children(offset, limit)) {
        if (characters > REPLY_CHARACTERS) break
        const hidden = redaction.hidesChild(object, key)
        const isPosition = opened.type === 'array' || opened.type === 'set'
        found.push([
          isPosition ? (key as number) : shell(key, depth + 1),
          hidden ? REDACTED : shell(child, depth + 1),
        ])
      }
      return found
    }

    function fill(budget: number): void {
      for (const next of unfilled) {
        if (budget <= 0 || next.depth >= PREVIEW_DEPTH) break
        const limit = Math.min(budget, next.depth ? NESTED_ENTRIES : PREVIEW_ENTRIES / 2)
        try {
          next.branch.entries = entries(next, 0, limit)
        } catch {
          // A proxy that listed its keys and then threw. The panel is told so when it asks for them.
        }
        budget -= next.branch.entries.length
      }
    }

    return { shell, entries, fill, unfilled }
  }

  function encode(value: unknown, place: StatePath = {}, entries = PREVIEW_ENTRIES): Value {
    value = unwrap(value)
    redaction.learn(value, place)
    if (redaction.hiddenFrom(place) >= 0) return REDACTED
    const { shell, fill } = begin()
    const preview = shell(value, 0)
    fill(entries)
    return preview
  }

  function path(keys: Keys, store?: StatePath['store']): string {
    // The keys below a hidden place are part of what is hidden.
    const depth = redaction.hiddenFrom({ store, path: keys })
    const shown = depth < 0 ? keys : keys.slice(0, depth)
    return text(formatPath(shown))
  }

  return {
    encode,
    text,
    key: (key) => (redaction.hidesField(key) ? MASK : text(key)),
    stack,
    path,
    encodePatch(patch, store) {
      redaction.learnPatch(patch, store)
      const row: PatchRow = { op: patch.op, path: path(patch.path, store) }
      const place = { store, path: patch.path }
      if (patch.op === 'splice') {
        // The elements' places have been learnt, and their indexes here are not those in the state.
        const whole = redaction.hiddenFrom(place) < 0 ? {} : place
        return {
          ...row,
          index: patch.index,
          before: encode(patch.removed, whole),
          after: encode(patch.added, whole),
        }
      }
      if (patch.op === 'delete' || patch.existed) row.before = encode(patch.previous, place)
      if (patch.op === 'set') row.after = encode(patch.value, place)
      return row
    },
    expand(ref, offset = 0, limit = PAGE_ENTRIES, shallow) {
      const value = refs.valueOf(ref)
      if (value === undefined) throw new Error('storelens: the page no longer holds this value.')
      if (redaction.hidesValue(value)) throw new Error('storelens: this value is redacted.')
      if (typeof value === 'string') {
        const end = Math.min(value.length, offset + PAGE_CHARACTERS)
        return { ref, offset, size: value.length, text: secrets.mask(value, offset, end), end }
      }
      const { shell, entries, fill, unfilled } = begin()
      try {
        shell(value, 0)
        const parent = unfilled.pop() as Unfilled
        const page = entries(parent, offset, Math.min(limit, REPLY_ENTRIES))
        if (!shallow) fill(PAGE_ENTRIES * NESTED_ENTRIES)
        return { ref, offset, size: parent.opened.size, entries: page }
      } catch {
        throw new Error('storelens: this value is unreadable.')
      }
    },
  }
}
