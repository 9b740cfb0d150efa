import { packageOf } from './files.ts'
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
/** Next.js with Turbopack puts this in a production build's map, in place of the source. */
const COMPILER_IMPORT = /^import \{ c as _c\d* \} from ["']react[/-]compiler-runtime["']/m
const COMPILED_NOTE =
  "A source map holds React Compiler's output, so it does not lead to the true lines of the files marked (compiled)."

/** A file as its author wrote it. */
export class SourceFile {
  /** Marked if the map has a compiler's output for it, whose lines are not those of the real file. */
  readonly file: string
  readonly text: Text | undefined
  readonly note: string | undefined
  private parsed: [Outline | undefined] | undefined

  constructor(
    private readonly path: string,
    content: string | undefined,
    /** The map lists it as not the app's own. */
    readonly ignored = false,
  ) {
    this.text = content === undefined ? undefined : new Text(content)
    const isCompiled = !packageOf(path) && COMPILER_IMPORT.test(content ?? '')
    this.file = isCompiled ? `${path} (compiled)` : path
    this.note = isCompiled ? COMPILED_NOTE : undefined
  }

  get isMinified(): boolean {
    return !!this.text && this.text.content.length / this.text.lineCount > MINIFIED_LINE
  }

  /** Nothing if the source is missing, too large, minified or in another language. */
  get outline(): Outline | undefined {
    const { text, path } = this
    if (!text || text.content.length > MOST_PARSED || this.isMinified) return
    return (this.parsed ??= [outlineOf(text.content, path)])[0]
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
