import { styleText } from 'node:util'

export interface Terminal {
  out(text: string): void
  err(text: string): void
  colour: boolean
  width: number
}

type Style = Parameters<typeof styleText>[0]

/** What a terminal would obey or reorder by: control characters, line separators and the marks of text direction. */
const UNSAFE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu
const NARROWEST = 30

/** Spells those out as JSON does, so the result is also valid where it was JSON before. */
export const asText = (text: string): string =>
  text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`)

export const counted = (count: number, one: string): string =>
  `${count.toLocaleString('en-US')} ${one}${count === 1 ? '' : 's'}`

export const duration = (ms: number): string =>
  ms < 0.05 ? 'under 0.1 ms' : `${ms < 10 ? ms.toFixed(1) : Math.round(ms).toLocaleString('en-US')} ms`

export const shortened = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most - 1)}…` : text

/** The first line of what was thrown, with no full stop. */
export const causeOf = (error: unknown): string =>
  (error instanceof Error ? error.message : String(error)).trim().split('\n')[0]!.replace(/[.!]$/, '')

/** Ours name their cause in one line already. */
export const errorLine = (error: unknown): string =>
  error instanceof Error && error.message.startsWith('storelens: ')
    ? error.message
    : `storelens: ${causeOf(error)}.`

/** A word that is too long, such as a path, stays whole so that it can be opened. */
function wrap(words: readonly string[], width: number): string[] {
  const lines: string[] = []
  for (const word of words.filter(Boolean)) {
    const last = lines.at(-1)
    if (last && last.length + word.length < width) lines[lines.length - 1] = `${last} ${word}`
    else lines.push(word)
  }
  return lines
}

/** An entry of a list, and the lines under it. A list of words keeps each of them whole. */
export interface Item {
  lead?: string
  title: Line
  details: Line[]
}
export type Line = [text: string | string[], style?: Style]

export interface Printer {
  line(text: string, style?: Style): void
  note(text: string): void
  heading(text: string, style?: Style): void
  /** `spaced` sets the items apart. */
  list(items: readonly Item[], layout?: { spaced?: boolean; indent?: number }): void
  table(head: readonly string[], rows: readonly string[][]): void
}

/** All text for a person goes through a printer, so none of a page's can reach the terminal as a command. */
export function createPrinter({ out, colour, width }: Omit<Terminal, 'err'>): Printer {
  const paint = (text: string, style?: Style): string =>
    colour && style ? styleText(style, text, { validateStream: false }) : text

  /** Wraps the text, with `lead` before its first line and as much space before the others. */
  function write([text, style]: Line, lead = ''): void {
    const words = typeof text === 'string' ? text.split(' ') : text
    wrap(words.map(asText), Math.max(width - lead.length, NARROWEST)).forEach((part, index) =>
      out(`${index ? ' '.repeat(lead.length) : lead}${paint(part, style)}\n`),
    )
  }

  return {
    line: (text, style) => write([text, style]),
    note: (text) => write([text, 'yellow'], 'Note: '),
    heading(text, style = 'bold') {
      out('\n')
      write([text, style])
    },
    list(items, { spaced = false, indent = 0 } = {}) {
      items.forEach(({ lead = '  ', title, details }, index) => {
        if (spaced || !index) out('\n')
        write(title, lead)
        for (const line of details) write(line, ' '.repeat(lead.length + indent))
      })
    },
    table(head, rows) {
      const cells = [head, ...rows].map((row) => row.map(asText))
      const widths = head.map((_, column) => Math.max(...cells.map((row) => row[column]!.length)))
      out('\n')
      cells.forEach((row, index) => {
        const line = row.map((cell, column) => cell.padEnd(widths[column]!)).join('  ')
        out(`  ${paint(line.trimEnd(), index ? undefined : 'dim')}\n`)
      })
    },
  }
}
