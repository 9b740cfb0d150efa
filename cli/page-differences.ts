// Compares the texts of a page, and leaves out what varies by itself.
import diffSequences from '@jest/diff-sequences'
import { VARIES } from '../bridge/protocol/steps.ts'

/** Texts that stood in one place before and after. One of the two may be none. */
export interface Difference {
  before: string[]
  after: string[]
}

/** It is CommonJS with a `default`, which some loaders unwrap and others do not. */
const diff = (diffSequences as unknown as { default?: typeof diffSequences }).default ?? diffSequences

/** Cuts two lists into the parts that they share, each followed by a part in which they differ. */
function align<Item>(before: readonly Item[], after: readonly Item[], same: (a: Item, b: Item) => boolean) {
  const parts: { before: Item[]; after: Item[]; shared: Item[] }[] = []
  let [old, now] = [0, 0]
  function add(length: number, oldStart: number, nowStart: number): void {
    const shared = before.slice(oldStart, oldStart + length)
    parts.push({ before: before.slice(old, oldStart), after: after.slice(now, nowStart), shared })
    ;[old, now] = [oldStart + length, nowStart + length]
  }
  diff(before.length, after.length, (a, b) => same(before[a]!, after[b]!), add)
  add(0, before.length, after.length)
  return parts
}

/** How many words two texts share at their starts, and then at their ends. */
export function sharedEnds(one: string, other: string): [start: number, end: number] {
  const [a, b] = [one.split(' '), other.split(' ')]
  const shortest = Math.min(a.length, b.length)
  let [start, end] = [0, 0]
  while (start < shortest && a[start] === b[start]) start++
  while (start + end < shortest && a.at(-1 - end) === b.at(-1 - end)) end++
  return [start, end]
}

/** Keeps only so many words at the ends of a text. */
export function varyBetween(text: string, [start, end]: readonly [number, number]): string {
  const words = text.split(' ')
  return [...words.slice(0, start), VARIES, ...words.slice(Math.max(start, words.length - end))].join(' ')
}

/** Spaces do not count, because a cure may cut one text into several elements. */
function fits(pattern: string, whole: string): boolean {
  const text = whole.replaceAll(' ', '')
  const [first = '', ...rest] = pattern.replaceAll(' ', '').split(VARIES)
  const last = rest.pop()
  if (last === undefined) return first === text
  if (!text.startsWith(first)) return false
  let at = first.length
  for (const part of rest) {
    const found = text.indexOf(part, at)
    if (found < 0) return false
    at = found + part.length
  }
  return text.length - last.length >= at && text.endsWith(last)
}

const match = (a: string, b: string): boolean => fits(a, b) || fits(b, a)
const identical = (a: string, b: string): boolean => a === b

/** One page that stands for two repeats of the same step. */
export const withoutVariations = (page: readonly string[], repeat: readonly string[]): string[] =>
  align(page, repeat, identical).flatMap(({ before, after, shared }) => {
    if (before.length !== after.length) return [VARIES, ...shared]
    const merged = before.map((text, at) =>
      fits(text, after[at]!) ? text : varyBetween(text, sharedEnds(text, after[at]!)),
    )
    return [...merged, ...shared]
  })

export const differencesOf = (earlier: readonly string[], later: readonly string[]): Difference[] =>
  align(earlier, later, identical).flatMap(({ before, after }): Difference[] => {
    const isPlain = ![...before, ...after].some((text) => text.includes(VARIES))
    // Text by text where that is possible, or a clock would hide a change in the text beside it.
    const isPairwise = before.length === after.length
    if ((isPlain || !isPairwise) && match(before.join(''), after.join(''))) return []
    if (!isPairwise) return [{ before, after }]
    return before.flatMap((text, at) =>
      match(text, after[at]!) ? [] : { before: [text], after: [after[at]!] },
    )
  })
