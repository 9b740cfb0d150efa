import { kindOf, type Keys } from '../../../../../library/probe/data.ts'
import { REDACTED } from '../../../values/encoder.ts'
import type { Agent } from '../../types.ts'

/** A pattern much as the app wrote it. */
export function spell(agent: Agent, pattern: unknown, path: Keys = []): string {
  if (agent.hides({ path })) return REDACTED.text
  if (typeof pattern === 'string') return `"${pattern}"`
  if (typeof pattern === 'function') return (pattern as { expected?: string }).expected ?? 'a predicate'
  if (typeof pattern === 'symbol') return pattern.description ?? ''
  const inner = (child: unknown, key: unknown): string => spell(agent, child, [...path, key])
  if (Array.isArray(pattern)) return `[${pattern.map(inner).join(', ')}]`
  if (Object(pattern) !== pattern || pattern instanceof RegExp || pattern instanceof Date)
    return String(pattern)
  if (!kindOf(pattern)) return 'one instance'
  const fields = Object.entries(pattern as object).map(([key, child]) => `${key}: ${inner(child, key)}`)
  return `{ ${fields.join(', ')} }`
}
