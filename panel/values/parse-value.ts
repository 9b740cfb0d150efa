import { VALUE_DEPTH } from '../../bridge/protocol/limits.ts'

const SPACE = /\s*/y
const NAME = /[\p{ID_Start}_$][\p{ID_Continue}$]*/uy
const NUMBER = /[+-]?(?:Infinity|0[xX][\da-fA-F]+n?|\d+n|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)/y
const REGEXP = /\/(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\/[a-z]*/y
const ESCAPE = /u\{([\da-fA-F]{1,6})\}|u([\da-fA-F]{4})|x([\da-fA-F]{2})/y

const WORDS = new Map<string, unknown>([
  ['true', true],
  ['false', false],
  ['null', null],
  ['undefined', undefined],
  ['NaN', NaN],
])
const ESCAPES = new Map(Object.entries({ n: '\n', r: '\r', t: '\t', b: '\b', f: '\f', v: '\v', 0: '\0' }))
/** Each opening quote with its closing one. Text from a ticket or a chat often has the curly ones. */
const QUOTES = new Map(Object.entries({ '"': '"', "'": "'", '`': '`', '“': '”', '‘': '’' }))

const isPair = (entry: unknown): entry is [unknown, unknown] => Array.isArray(entry) && entry.length === 2

/**
 * Reads values that are written as in JavaScript and set apart by commas: JSON, with bare keys, any quotes,
 * `undefined`, `NaN`, BigInt, regular expressions, and `new Date`, `new Map` and `new Set`. Nothing is evaluated.
 */
export function parseArguments(text: string): unknown[] {
  let at = 0

  function fail(problem: string): never {
    throw new Error(`storelens: ${problem} at character ${at + 1}.`)
  }
  function expected(what: string): never {
    fail(`Expected ${what} but found ${at < text.length ? `“${text.slice(at, at + 12)}”` : 'the end'}`)
  }
  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = at
    const match = pattern.exec(text)
    if (match) at = pattern.lastIndex
    return match
  }
  /** The empty mark is the end of the text. */
  function skip(mark: string): boolean {
    take(SPACE)
    if (text.charAt(at) !== mark) return false
    at += mark.length
    return true
  }

  function list<Item>(close: string, item: () => Item): Item[] {
    const items: Item[] = []
    while (!skip(close)) {
      items.push(item())
      if (skip(close)) break
      if (!skip(',')) expected(close ? `“,” or “${close}”` : '“,”')
    }
    return items
  }

  function string(): string | undefined {
    const close = QUOTES.get(text.charAt(at))
    if (!close) return undefined
    let result = ''
    for (at++; text[at] !== close;) {
      if (at >= text.length) expected(`the closing ${close}`)
      if (close === '`' && text.startsWith('${', at)) fail('Nothing is evaluated, so “${” cannot stand')
      const character = text[at++]!
      result += character === '\\' ? escaped() : character
    }
    at++
    return result
  }

  function escaped(): string {
    const code = take(ESCAPE)
    if (code) {
      const point = parseInt(code[1] ?? code[2] ?? code[3]!, 16)
      return point > 0x10ffff ? fail('The code point is too large') : String.fromCodePoint(point)
    }
    if (at >= text.length || 'ux'.includes(text[at]!)) expected('an escape such as \\n or \\u00e9')
    const character = text[at++]!
    return ESCAPES.get(character) ?? character
  }

  function number(): number | bigint | undefined {
    const written = take(NUMBER)?.[0]
    if (written === undefined) return undefined
    const digits = written.replace(/^[+-]/, '')
    const size = digits.endsWith('n') ? BigInt(digits.slice(0, -1)) : Number(digits)
    return written.startsWith('-') ? -size : size
  }

  function regExp(): RegExp | undefined {
    const written = take(REGEXP)?.[0]
    if (written === undefined) return undefined
    const end = written.lastIndexOf('/')
    try {
      return new RegExp(written.slice(1, end), written.slice(end + 1))
    } catch {
      return fail('The regular expression is malformed, ending')
    }
  }

  function property(depth: number): [string, unknown] {
    const key = string() ?? take(NAME)?.[0] ?? number() ?? expected('a key')
    if (!skip(':')) expected('“:”')
    return [String(key), value(depth)]
  }

  function construct(depth: number): unknown {
    take(SPACE)
    const name = take(/(?:Date|Map|Set)\b/y)?.[0] ?? expected('Date, Map or Set')
    if (!skip('(')) expected('“(”')
    const args = list(')', () => value(depth))
    const [first = []] = args
    if (args.length > 1) fail(`new ${name} takes one argument here, ending`)
    if (name === 'Date') {
      if (!args.length) return new Date()
      const date = typeof first === 'string' || typeof first === 'number' ? new Date(first) : undefined
      if (date && (!Number.isNaN(+date) || Number.isNaN(first))) return date
      fail('new Date needs a time such as "2030-01-31T12:00Z", ending')
    }
    if (!Array.isArray(first)) fail(`new ${name} needs an array, ending`)
    if (name === 'Set') return new Set(first)
    return first.every(isPair) ? new Map(first) : fail('new Map needs [key, value] pairs, ending')
  }

  function value(depth: number): unknown {
    if (depth >= VALUE_DEPTH) fail(`A value may be nested ${VALUE_DEPTH} levels deep, and this one is deeper`)
    if (skip('[')) return list(']', () => value(depth + 1))
    // Unlike an assignment, this makes `__proto__` a key like any other.
    if (skip('{')) return Object.fromEntries(list('}', () => property(depth + 1)))
    const simple = string() ?? number() ?? regExp()
    if (simple !== undefined) return simple
    const word = take(NAME)?.[0] ?? expected('a value')
    if (word === 'new') return construct(depth + 1)
    if (WORDS.has(word)) return WORDS.get(word)
    at -= word.length
    return fail(`Text needs quotes, as in "${word.slice(0, 40)}", and code is not run. Found a bare word`)
  }

  return list('', () => value(0))
}

export function parseValue(text: string): unknown {
  const values = parseArguments(text)
  if (values.length === 1) return values[0]
  throw new Error(`storelens: ${values.length ? 'Type one value, or put several in [ ].' : 'Type a value.'}`)
}
