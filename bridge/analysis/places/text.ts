import { hashOf, type Fingerprint } from '../../protocol/fingerprint.ts'

export interface Position {
  line: number
  column: number
}

const WORD = /[\w$]/
const ENDS_A_FUNCTION = /^$|[\s,;:)\]}]/

/** Some editors and servers begin a file with this mark, which a browser does not count. */
export const withoutBom = (text: string): string => text.replace(/^\uFEFF/, '')

/** The position of the last item for which `isBefore` holds, in a sorted list, or -1. */
export function lastWhere<Item>(items: readonly Item[], isBefore: (item: Item) => boolean): number {
  let [low, high] = [0, items.length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (isBefore(items[middle]!)) low = middle + 1
    else high = middle
  }
  return low - 1
}

/** A script or a source, by offsets and by lines and columns from 1. */
export class Text {
  private knownStarts: number[] | undefined

  constructor(readonly content: string) {}

  private get starts(): number[] {
    if (this.knownStarts) return this.knownStarts
    const starts = [0]
    for (let at = 0; (at = this.content.indexOf('\n', at) + 1);) starts.push(at)
    return (this.knownStarts = starts)
  }

  get lineCount(): number {
    return this.starts.length
  }

  private endOf(line: number): number {
    return (this.starts[line] ?? this.content.length + 1) - 1
  }

  line(line: number): string {
    const end = this.endOf(line)
    return this.content.slice(
      this.starts[line - 1] ?? Infinity,
      this.content[end - 1] === '\r' ? end - 1 : end,
    )
  }

  /** Nothing for a position that the text does not have. */
  offsetOf({ line, column }: Position): number | undefined {
    const offset = (this.starts[line - 1] ?? Infinity) + column - 1
    return offset <= this.endOf(line) ? offset : undefined
  }

  positionOf(offset: number): Position {
    const index = lastWhere(this.starts, (start) => start <= offset)
    return { line: index + 1, column: offset - this.starts[index]! + 1 }
  }

  /** Whether a token could start here. Stacks and maps point at nothing else. */
  isBoundary(position: Position): boolean {
    const at = this.offsetOf(position)
    return at !== undefined && !(WORD.test(this.content.charAt(at - 1)) && WORD.test(this.content.charAt(at)))
  }

  /** The offset of each function with this fingerprint. */
  find({ start, length, hash }: Fingerprint): number[] {
    const { content } = this
    const found: number[] = []
    for (let at = -1; start && (at = content.indexOf(start, at + 1)) >= 0;) {
      const end = at + length
      if (end > content.length) break
      const isWhole = content[end - 1] === '}' || ENDS_A_FUNCTION.test(content.charAt(end))
      const startsInWord = WORD.test(start[0]!) && WORD.test(content.charAt(at - 1))
      if (isWhole && !startsInWord && hashOf(content, at, end) === hash) found.push(at)
    }
    return found
  }
}
