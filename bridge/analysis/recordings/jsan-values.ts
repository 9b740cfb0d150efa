import { isRecord } from '../../protocol/shape.ts'
import type { Branch, Entry, Value } from '../../protocol/value.ts'
import { LINE_ENTRIES } from '../../protocol/limits.ts'
import type { Page } from './value-bank.ts'

export const IMPORT_DEPTH = 500

const NUMBERS: Record<string, string> = { n: 'NaN', i: 'Infinity', y: '-Infinity' }
const STEP = /\.([^.[]+)|\[(\d+|"(?:[^"\\]|\\.)*")\]/g

const bare = (value: Value): Value =>
  isRecord(value) && 'entries' in value ? { ...(value as Branch), entries: [] } : value

/** One malformed Map or reference is no reason to refuse a whole file. */
function parseIfSound(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

/** Follows a reference such as `$.a[0]["b c"]`, by own properties alone. */
function follow(root: unknown, path: string): unknown {
  let data = root
  for (const [, name, bracketed] of path.matchAll(STEP)) {
    const key = name ?? String(parseIfSound(bracketed!))
    data =
      typeof data === 'object' && data !== null && Object.hasOwn(data, key)
        ? (data as Record<string, unknown>)[key]
        : undefined
  }
  return data
}

/**
 * Turns JSON as Redux DevTools writes it, with `{ "$jsan": … }` for what JSON lacks, into the protocol's values.
 * Equal parts get one ref, which gives back the sharing that the file lost.
 */
export class JsanValues {
  readonly pages: Page[] = []
  private readonly byContent = new Map<string, Branch>()
  private readonly done = new Map<object, Value>()

  entriesOf = (branch: Branch): Entry[] => this.pages[branch.ref - 1]?.entries ?? []

  /** References in `data` start from one of `roots`: the Map or Set that they are in, or else the document. */
  add(data: unknown, roots: unknown[] = [data], depth = 0): Value {
    if (data === undefined) return { type: 'undefined', text: 'undefined' }
    if (typeof data === 'number' && !Number.isFinite(data)) return { type: 'number', text: String(data) }
    if (typeof data !== 'object' || data === null) return data as Value
    if (depth > IMPORT_DEPTH)
      throw new Error(`a value in it is nested deeper than the limit of ${IMPORT_DEPTH} levels.`)
    const known = this.done.get(data)
    if (known !== undefined) return known
    this.done.set(data, { type: 'opaque', text: '‹circular›' })
    const child = (inner: unknown): Value => this.add(inner, roots, depth + 1)
    const value = Array.isArray(data)
      ? this.branch(
          'array',
          data.map((element, index) => [index, child(element)]),
        )
      : '$jsan' in data && typeof data.$jsan === 'string'
        ? this.special(data.$jsan, roots, depth + 1)
        : this.branch(
            'object',
            Object.entries(data).map(([key, inner]) => [key, child(inner)]),
          )
    this.done.set(data, value)
    return value
  }

  private branch(type: Branch['type'], entries: Entry[]): Branch {
    const shallow = entries.map((entry) => entry.map(bare) as Entry)
    const content = type + JSON.stringify(shallow)
    let branch = this.byContent.get(content)
    if (!branch) {
      branch = {
        type,
        ref: this.pages.length + 1,
        size: entries.length,
        entries: shallow.slice(0, LINE_ENTRIES),
      }
      this.pages.push({ ref: branch.ref, offset: 0, entries })
      this.byContent.set(content, branch)
    }
    return branch
  }

  private special(code: string, roots: unknown[], depth: number): Value {
    const [letter, text] = [code.charAt(0), code.slice(1)]
    if (letter === '$') {
      const target = roots.map((root) => follow(root, text)).find((found) => found !== undefined)
      return this.add(target, roots, depth)
    }
    if (letter === 'u') return this.add(undefined)
    if (letter === 'd') return { type: 'date', text: new Date(Number(text)).toJSON() ?? 'Invalid Date' }
    if (letter === 'r') return { type: 'regexp', text: text.replace(/^(\w*),(.*)$/s, '/$2/$1') }
    if (letter === 'f') return { type: 'function', text: /^function\s*([\w$]*)/.exec(text)?.[1] ?? '' }
    if (letter === 's' || letter === 'g') return { type: 'symbol', text: `Symbol(${text})` }
    if (letter === 'e') return { type: 'opaque', text: `Error: ${text}` }
    if (NUMBERS[letter]) return { type: 'number', text: NUMBERS[letter] }
    const items: unknown = (letter === 'm' || letter === 'l') && parseIfSound(text)
    if (!Array.isArray(items)) return { type: 'opaque', text: code }
    const child = (inner: unknown): Value => this.add(inner, [items, ...roots], depth)
    return letter === 'l'
      ? this.branch(
          'set',
          items.map((item, index) => [index, child(item)]),
        )
      : this.branch(
          'map',
          items.filter(Array.isArray).map(([key, item]) => [child(key), child(item)]),
        )
  }

  arrayOf = (values: Value[]): Branch =>
    this.branch(
      'array',
      values.map((value, index) => [index, value]),
    )
}
