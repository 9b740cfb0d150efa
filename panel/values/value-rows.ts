import { PAGE_CHARACTERS, PAGE_ENTRIES } from '../../bridge/protocol/limits.ts'
import type { Output } from '../../bridge/protocol/topics.ts'
import {
  isBranch,
  isLongString,
  type Branch,
  type Entry,
  type LongString,
  type Value,
} from '../../bridge/protocol/value.ts'
import { formatNumber } from '../widgets/format.ts'
import type { TreeRow } from '../widgets/tree.tsx'
import { spellPath, type Keys } from '../../bridge/protocol/spell-path.ts'
import { keyText } from './preview.tsx'

const LINE = 100

export interface Root {
  /** Without a name, a branch shows as its children alone. */
  name?: string
  value: Value
  /** Where it is in a store. Rows that have this can be edited. */
  keys?: Keys
  /** What to select it by, if it has no keys. */
  path?: string
  className?: string
}

export interface ValueRow extends TreeRow {
  name?: string
  /** A row without a value is a range, a line of a long string, or a note. */
  value?: Value
  text?: string
  keys?: Keys
  path?: string
  /** Below a Set or an error, nothing can be written by path. */
  fixed?: boolean
  /** The value is one of its own ancestors. */
  circular?: boolean
  className?: string
}

/** The page that a row shows. It may be of the value that stood there before, until the new one has come. */
export type Fetched = Output<'expand'> & { error?: string }
export interface Wanted {
  key: string
  ref: number
  offset: number
}

interface Options {
  roots: readonly Root[]
  /** `span` is the range of positions that the row stands for, if it is a range. */
  isOpen(row: ValueRow, span?: { parent: ValueRow; from: number; to: number }): boolean
  fetched: ReadonlyMap<string, Fetched>
}

/** Flattens what is open into rows, and lists the pages that those rows are drawn from. */
export function valueRows({ roots, isOpen, fetched }: Options): { rows: ValueRow[]; wanted: Wanted[] } {
  const rows: ValueRow[] = []
  const wanted: Wanted[] = []
  const ancestors = new Set<number>()

  function addValue(row: ValueRow & { value: Value }): void {
    const { value } = row
    rows.push(row)
    if (!(isBranch(value) || isLongString(value)) || !value.size) return
    row.circular = value.ref !== 0 && ancestors.has(value.ref)
    row.expanded = isOpen(row)
    if (row.expanded) addChildren(row, value)
  }

  function addChildren(parent: ValueRow, value: Branch | LongString): void {
    const outermost = !ancestors.has(value.ref)
    ancestors.add(value.ref)
    addSpan(parent, value, 0, value.size, parent.depth + 1)
    if (outermost) ancestors.delete(value.ref)
  }

  function addSpan(
    parent: ValueRow,
    value: Branch | LongString,
    from: number,
    to: number,
    depth: number,
  ): void {
    let step = isBranch(value) ? PAGE_ENTRIES : PAGE_CHARACTERS
    if (to - from <= step) return addPage(parent, value, from, to, depth)
    while (step * PAGE_ENTRIES < to - from) step *= PAGE_ENTRIES
    for (let start = from; start < to; start += step) {
      const end = Math.min(to, start + step)
      const text = `[${formatNumber(start)} … ${formatNumber(end - 1)}]`
      const row: ValueRow = { key: `${parent.key}[${start}+${step}]`, depth, text, className: 'soft' }
      row.expanded = isOpen(row, {
        parent,
        from: start,
        to: end,
      })
      rows.push(row)
      if (row.expanded) addSpan(parent, value, start, end, depth + 1)
    }
  }

  function addPage(
    parent: ValueRow,
    value: Branch | LongString,
    from: number,
    to: number,
    depth: number,
  ): void {
    const key = `${parent.key}@${from}`
    const previewed = isBranch(value) ? value.entries.slice(from, to) : []
    const whole = previewed.length === to - from
    // A preview can name all children and still have had no room to preview them in turn.
    const needed =
      !whole || previewed.some(([, child]) => isBranch(child) && child.size > 0 && !child.entries.length)
    if (needed) wanted.push({ key, ref: value.ref, offset: from })
    const page = needed ? fetched.get(key) : undefined
    if (isBranch(value)) {
      const entries = page?.entries?.slice(0, to - from) ?? previewed
      entries.forEach((entry, index) => addEntry(parent, value, entry, from + index, depth))
    } else {
      const lines = (page?.text ?? '').match(new RegExp(`[^\\n]{1,${LINE}}\\n?|\\n`, 'gu')) ?? []
      lines.forEach((text, index) =>
        rows.push({ key: `${key}:${index}`, depth, text, className: 'value-line' }),
      )
    }
    if (!whole && (!page || page.error))
      rows.push({ key, depth, text: page?.error ?? 'Loading…', className: 'value-note' })
  }

  function addEntry(
    parent: ValueRow,
    branch: Branch,
    [key, value]: Entry,
    position: number,
    depth: number,
  ): void {
    const spelt = typeof key === 'string' || typeof key === 'number'
    const keys = parent.keys && [...parent.keys, spelt ? key : { at: position }]
    addValue({
      key: `${parent.key}/${spelt ? JSON.stringify(key) : `#${position}`}`,
      depth,
      name: keyText(key),
      value,
      keys,
      path: keys && spellPath(keys),
      fixed: parent.fixed || branch.type === 'set' || branch.type === 'error',
    })
    if (isBranch(key))
      addValue({ key: `${parent.key}/key#${position}`, depth: depth + 1, name: '‹key›', value: key })
  }

  roots.forEach((root, index) => {
    const row = { ...root, key: `${index}`, depth: 0, path: root.keys ? spellPath(root.keys) : root.path }
    if (root.name === undefined && isBranch(root.value) && root.value.size && root.value.type !== 'error') {
      addChildren({ ...row, depth: -1 }, root.value)
    } else addValue(row)
  })
  return { rows, wanted }
}
