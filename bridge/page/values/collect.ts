import { REPLY_ENTRIES } from '../../protocol/limits.ts'
import type { Input, Output } from '../../protocol/topics.ts'
import { isBranch, isLongString } from '../../protocol/value.ts'
import type { Encoder, Page } from './encoder.ts'

/** A string counts as one entry for each so many characters. */
const CHARACTERS_PER_ENTRY = 100

/** One reply's worth of all that lies below some values, each object once. */
export function collect(encoder: Encoder, { wanted }: Input<'collect'>): Output<'collect'> {
  const queue = [...wanted]
  const queued = new Set(wanted.map(({ ref }) => ref))
  const pages: Page[] = []
  let done = 0
  for (let left = REPLY_ENTRIES; left > 0 && done < queue.length; left--) {
    const { ref, offset } = queue[done++]!
    let page: Page
    try {
      page = encoder.expand(ref, offset, left, true)
    } catch {
      continue // Gone or unreadable: the export keeps its preview.
    }
    const { entries = [], end = offset + entries.length } = page
    if (end <= offset) continue
    pages.push(page)
    if (end < page.size) queue.push({ ref, offset: end })
    left -= entries.length + Math.ceil(JSON.stringify(page).length / CHARACTERS_PER_ENTRY)
    for (const child of entries.flat()) {
      if (!(isBranch(child) || isLongString(child)) || !child.size || queued.has(child.ref)) continue
      queued.add(child.ref)
      queue.push({ ref: child.ref, offset: 0 })
    }
  }
  return { pages, rest: queue.slice(done) }
}
