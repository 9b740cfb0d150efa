import { codeSpan, splitCodeSpans } from '../../bridge/protocol/code-spans.ts'
import { asText, type Line, type Printer } from './text.ts'

/** In a pull request, a page's text must not become a link, an image, a tag or a mention. */
const escape = (text: string): string =>
  text.replace(/[\\`*_[\]<>~&$]/g, '\\$&').replace(/@(?=\w)|#(?=\d)|:(?=\/\/)|(?<=www)\./g, '$&&#8203;')

const inline = (text: string): string =>
  splitCodeSpans(asText(text))
    .map((part, index) => (index % 2 ? codeSpan(part) : escape(part)))
    .join('')

function spellLine([text, style]: Line): string {
  const whole = [text].flat().join(' ')
  if (style === 'cyan') return codeSpan(asText(whole))
  return [style].flat().includes('bold') ? `**${inline(whole)}**` : inline(whole)
}

/** GitHub's Markdown, for a pull request or a CI summary. */
export function createMarkdownPrinter(out: (text: string) => void): Printer {
  const block = (text: string): void => out(`${text}\n\n`)
  const row = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => inline(cell).replaceAll('|', '\\|')).join(' | ')} |`
  return {
    line: (text, style) => block(spellLine([text, style])),
    note: (text) => block(`> Note: ${inline(text)}`),
    heading: (text) => block(`### ${inline(text)}`),
    list(items) {
      const lines = items.map(({ lead = '', title, details }) => {
        const mark = lead.trim() || '-'
        return `${mark} ${[title, ...details].map(spellLine).join('<br>')}`
      })
      if (lines.length) block(lines.join('\n'))
    },
    table: (head, rows) => block([head, head.map(() => '---'), ...rows].map(row).join('\n')),
  }
}
