import type { Client } from '../../bridge/protocol/client.ts'
import { VALUE_DEPTH } from '../../bridge/protocol/limits.ts'
import { isBranch, isLongString, type Branch, type Value } from '../../bridge/protocol/value.ts'
import { formatNumber } from '../widgets/format.ts'
import { keyText, previewText } from './preview.tsx'
import { ValueBank } from '../../bridge/analysis/recordings/value-bank.ts'

/** Characters of text. */
const LIMITS = { copy: 20_000_000, edit: 100_000 }
/** How much longer than its text a value's pages can be. */
const ENCODING_FACTOR = 4

type Purpose = keyof typeof LIMITS

/**
 * A whole value as text that `parseValue` reads back; for plain data that is JSON. What has no such text, as a
 * function or a hidden value has none, is described in a copy. It stops an edit, because saving would destroy it.
 */
export async function fetchSource(
  root: Value,
  request: Client['request'],
  purpose: Purpose,
): Promise<string> {
  const limit = LIMITS[purpose]
  const bank = new ValueBank()
  bank.notice(root)
  await bank.fill(request, limit * ENCODING_FACTOR)
  const ancestors = new Set<number>()
  let length = 0

  function refuse(reason: string): never {
    const advice =
      purpose === 'edit' ? 'Edit a part of it, or type a value to replace all of it.' : 'Copy a part of it.'
    throw new Error(`storelens: this value ${reason}. ${advice}`)
  }
  const tooLong = (): never => refuse(`takes more than ${formatNumber(limit)} characters`)
  const incomplete = (): never => (bank.length > limit ? tooLong() : refuse('is not available in full'))
  const describe = (text: string): string =>
    purpose === 'edit' ? refuse(`holds ${text}, which cannot be typed`) : JSON.stringify(text)

  function branchText(branch: Branch, indent: string): string {
    const { type, ref, size } = branch
    if (ancestors.has(ref)) return describe('‹circular›')
    if (type === 'error' || (branch.text && purpose === 'edit')) return describe(branch.text ?? 'Error')
    if (ancestors.size >= VALUE_DEPTH * 8) refuse('is nested too deeply')
    const entries = bank.entriesOf(ref)
    if (entries.length < size) incomplete()
    ancestors.add(ref)
    const inner = purpose === 'copy' ? `${indent}  ` : ''
    const items = entries.slice(0, size).map(([key, child]) => {
      if (type === 'map') return `[${text(key, inner)}, ${text(child, inner)}]`
      if (type !== 'object') return text(child, inner)
      const name = typeof key === 'object' ? describe(keyText(key)) : JSON.stringify(String(key))
      length += name.length
      return `${name}: ${text(child, inner)}`
    })
    ancestors.delete(ref)
    const body = inner && size ? `\n${inner}${items.join(`,\n${inner}`)}\n${indent}` : items.join(', ')
    if (type === 'object') return `{${body}}`
    return type === 'array' ? `[${body}]` : `new ${type === 'map' ? 'Map' : 'Set'}([${body}])`
  }

  function leafText(value: Exclude<Value, Branch>): string {
    if (typeof value !== 'object' || value === null) return JSON.stringify(value)
    if (isLongString(value)) {
      if (bank.textEnd(value.ref) < value.size) incomplete()
      return JSON.stringify(
        bank
          .textPages(value.ref)
          .map((page) => page.text)
          .join(''),
      )
    }
    if (value.type === 'date')
      return `new Date(${value.text.startsWith('Invalid') ? NaN : JSON.stringify(value.text)})`
    if (value.type === 'bigint') return `${value.text.replace(/n$/, '')}n`
    if (value.type === 'undefined') return 'undefined'
    return ['number', 'regexp'].includes(value.type) ? value.text : describe(previewText(value))
  }

  function text(value: Value, indent: string): string {
    if (length > limit) tooLong()
    length += indent.length + 2
    if (isBranch(value)) return branchText(value, indent)
    const leaf = leafText(value)
    length += leaf.length
    return leaf
  }

  const result = text(root, '')
  return result.length > limit ? tooLong() : result
}
