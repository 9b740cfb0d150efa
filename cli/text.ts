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
  `${ms < 10 ? ms.toFixed(1) : Math.round(ms).toLocaleString('en-US')} ms`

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

export type Printer = ReturnType<typeof createPrinter>

/** All text for a person goes through here, so none of a page's can reach the terminal as a command. */
export function createPrinter({ out, colour, width }: Omit<Terminal, 'err'>) {
  const paint = (text: string, style?: Style): string =>
    colour && style ? styleText(style, text, { validateStream: false }) : text

  /** Wraps the text, with `lead` before its first line and as much space before the others. A list gives the words. */
  function line(text: string | string[], lead = '', style?: Style): void {
    const words = typeof text === 'string' ? text.split(' ') : text
    wrap(words.map(asText), Math.max(width - lead.length, NARROWEST)).forEach((part, index) =>
      out(`${index ? ' '.repeat(lead.length) : lead}${paint(part, style)}\n`),
    )
  }

  return {
    line,
    gap: (): void => out('\n'),
    heading(text: string, style: Style = 'bold'): void {
      out('\n')
      line(text, '', style)
    },
  }
}
