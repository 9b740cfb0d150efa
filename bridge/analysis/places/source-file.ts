import { outlineOf, type Outline } from './outline.ts'
import { Text, type Position } from './text.ts'
import type { Excerpt, Place } from './types.ts'

/** Parsing cannot be paused, and nobody writes a larger file by hand. */
const MOST_PARSED = 500_000
/** A file whose lines are longer than this on average is minified, and its names say nothing. */
const MINIFIED_LINE = 300
/** Enough for the whole of any file but a bundle. */
const LINES_AROUND = 10_000
const LONGEST_LINE = 240

/** A file as its author wrote it. */
export class SourceFile {
  readonly text: Text | undefined
  private parsed: [Outline | undefined] | undefined

  constructor(
    readonly file: string,
    content: string | undefined,
    /** The map lists it as not the app's own. */
    readonly ignored = false,
  ) {
    this.text = content === undefined ? undefined : new Text(content)
  }

  get isMinified(): boolean {
    return !!this.text && this.text.content.length / this.text.lineCount > MINIFIED_LINE
  }

  /** Nothing if the source is missing, too large, minified or in another language. */
  get outline(): Outline | undefined {
    const { text, file } = this
    if (!text || text.content.length > MOST_PARSED || this.isMinified) return
    return (this.parsed ??= [outlineOf(text.content, file)])[0]
  }

  place({ line, column }: Position): Place {
    return { file: this.file, line, column }
  }
}

/** Long lines are cut to the part around the column. */
export function excerptOf(text: Text, { line, column }: Position): Excerpt | undefined {
  if (line > text.lineCount) return
  const firstLine = Math.max(1, line - LINES_AROUND)
  const length = Math.min(text.lineCount, line + LINES_AROUND) - firstLine + 1
  const lines = Array.from({ length }, (_, index) => {
    const whole = text.line(firstLine + index)
    const from = firstLine + index === line && column > LONGEST_LINE ? column - LONGEST_LINE / 6 : 0
    const to = from + LONGEST_LINE
    return `${from ? '…' : ''}${whole.slice(from, to)}${to < whole.length ? '…' : ''}`
  })
  return { firstLine, lines }
}
