import type { Client } from '../../protocol/client.ts'
import type { Output } from '../../protocol/topics.ts'
import {
  isBranch,
  isLongString,
  value as isValue,
  type Branch,
  type Entry,
  type LongString,
} from '../../protocol/value.ts'

export type Page = Output<'expand'>
type Wanted = { ref: number; offset: number }

/** All that is known of some values, by ref: from their previews and from pages. */
export class ValueBank {
  readonly pages: Page[] = []
  /** The characters of JSON that the pages take. */
  length = 0
  private readonly sizes = new Map<number, number>()
  private readonly entries = new Map<number, Entry[]>()
  private readonly texts = new Map<number, Page[]>()

  /** Takes in the values that are anywhere in a row or a reply. */
  notice(data: unknown): void {
    const waiting = [data]
    while (waiting.length) {
      const next = waiting.pop()
      if (typeof next !== 'object' || next === null) continue
      if ('ref' in next && isValue(next)) this.noticeValue(next as Branch | LongString)
      else for (const child of Object.values(next)) waiting.push(child)
    }
  }

  private noticeValue(value: Entry[1]): void {
    if (!isBranch(value) && !isLongString(value)) return
    this.sizes.set(value.ref, value.size)
    if (isBranch(value)) this.addEntries(value.ref, 0, value.entries)
  }

  private addEntries(ref: number, offset: number, added: Entry[]): void {
    const known = this.entries.get(ref) ?? []
    this.entries.set(ref, known)
    added.forEach((entry, index) => {
      if (offset + index === known.length) known.push(entry)
      entry.forEach((part) => this.noticeValue(part))
    })
  }

  add(page: Page): void {
    this.pages.push(page)
    if (page.entries) this.addEntries(page.ref, page.offset, page.entries)
    else if (page.offset === this.textEnd(page.ref))
      this.texts.set(page.ref, [...this.textPages(page.ref), page])
  }

  entriesOf = (ref: number): readonly Entry[] => this.entries.get(ref) ?? []
  textPages = (ref: number): readonly Page[] => this.texts.get(ref) ?? []
  textEnd = (ref: number): number => this.textPages(ref).at(-1)?.end ?? 0
  sizeOf = (ref: number): number | undefined => this.sizes.get(ref)

  /** Where each value that is cut short goes on. */
  missing(): Wanted[] {
    return [...this.sizes].flatMap(([ref, size]) => {
      const offset = this.entries.get(ref)?.length ?? this.textEnd(ref)
      return offset < size ? { ref, offset } : []
    })
  }

  /** Fetches what is missing, nearest first, until the pages take `budget` characters or the page has no more. */
  async fill(request: Client['request'], budget: number): Promise<void> {
    const tried = new Set<string>()
    while (this.length < budget) {
      const wanted = this.missing().filter(({ ref, offset }) => !tried.has(`${ref}@${offset}`))
      if (!wanted.length) return
      const { pages, rest } = await request('collect', { wanted })
      // What the page neither sent nor put off, it no longer has.
      const putOff = new Set(pages.length ? rest.map(({ ref, offset }) => `${ref}@${offset}`) : [])
      for (const { ref, offset } of wanted) if (!putOff.has(`${ref}@${offset}`)) tried.add(`${ref}@${offset}`)
      for (const page of pages) {
        if (page.entries && page.offset + page.entries.length <= this.entriesOf(page.ref).length) continue
        this.length += JSON.stringify(page).length
        if (this.length > budget) return
        this.add(page)
      }
    }
  }
}
