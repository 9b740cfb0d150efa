import type { ReactNode } from 'react'
import { LINE_ENTRIES } from '../../bridge/protocol/limits.ts'
import { isBranch, isLongString, type Branch, type Value } from '../../bridge/protocol/value.ts'
import { formatCount, formatNumber } from '../widgets/format.ts'

const INNER_STRING = 40
const OUTER_STRING = 500

type Token = [text: string, kind?: string]

const quote = (text: string, limit: number): string =>
  text.length > limit ? `${JSON.stringify(text.slice(0, limit)).slice(0, -1)}…"` : JSON.stringify(text)

/** What a branch is, without its contents. */
function headOf(branch: Branch): string {
  const size = formatNumber(branch.size)
  if (branch.type === 'array') return `${branch.text ?? 'Array'}(${size})`
  if (branch.type === 'map') return `${branch.text ?? 'Map'}(${size})`
  if (branch.type === 'set') return `${branch.text ?? 'Set'}(${size})`
  return branch.text ?? (branch.size ? '{…}' : '{}')
}

function branchTokens(branch: Branch, depth: number): Token[] {
  const { type, size, entries } = branch
  if (type === 'error') return [[branch.text ?? 'Error', 'bad']]
  if (type === 'array' && !size) return [['[]']]
  if (depth > 0 || !entries.length) return [[headOf(branch)]]
  const head =
    type === 'array'
      ? size > 1
        ? `(${formatNumber(size)}) `
        : ''
      : type === 'object' && !branch.text
        ? ''
        : `${headOf(branch)} `
  const tokens: Token[] = [[head, 'soft'], [type === 'array' ? '[' : '{']]
  entries.slice(0, LINE_ENTRIES).forEach(([key, child], index) => {
    if (index) tokens.push([', '])
    if (type === 'object') tokens.push([keyText(key), 'soft'], [': '])
    if (type === 'map') tokens.push(...tokensOf(key, 1), [' => '])
    tokens.push(...tokensOf(child, 1))
  })
  if (size > Math.min(LINE_ENTRIES, entries.length)) tokens.push([', …'])
  return [...tokens, [type === 'array' ? ']' : '}']]
}

function tokensOf(value: Value, depth: number): Token[] {
  const limit = depth ? INNER_STRING : OUTER_STRING
  if (typeof value === 'string') return [[quote(value, limit), 'value-string']]
  if (value === null) return [['null', 'soft']]
  if (typeof value !== 'object') return [[String(value), 'value-number']]
  if (isBranch(value)) return branchTokens(value, depth)
  if (isLongString(value)) {
    const start: Token = [quote(value.text, Math.min(limit, value.text.length - 1)), 'value-string']
    return depth ? [start] : [[`(${formatCount(value.size, 'character')}) `, 'soft'], start]
  }
  const text = value.text.slice(0, OUTER_STRING)
  switch (value.type) {
    case 'undefined':
      return [['undefined', 'soft']]
    case 'number':
      return [[text, 'value-number']]
    case 'bigint':
      return [[`${text.replace(/n$/, '')}n`, 'value-number']]
    case 'symbol':
    case 'regexp':
      return [[text, 'value-string']]
    case 'date':
      return [[text.startsWith('Invalid') ? text : `Date(${text})`]]
    case 'function':
      return [[`ƒ ${text}()`, 'value-note']]
    case 'redacted':
      return [['‹redacted›', 'value-note']]
    case 'unreadable':
      return [[`‹unreadable${text ? `: ${text}` : ''}›`, 'value-note']]
    default:
      return [[text]]
  }
}

/** A value in one line of plain text. */
export const previewText = (value: Value): string =>
  tokensOf(value, 0)
    .map(([text]) => text)
    .join('')

export const keyText = (key: Value): string =>
  typeof key === 'string' ? key.slice(0, OUTER_STRING) : previewText(key)

/** A value in one coloured line. */
export function Preview({ value }: { value: Value }): ReactNode {
  return (
    <span className="mono">
      {tokensOf(value, 0).map(([text, kind], index) =>
        kind ? (
          <span key={index} className={kind}>
            {text}
          </span>
        ) : (
          text
        ),
      )}
    </span>
  )
}
