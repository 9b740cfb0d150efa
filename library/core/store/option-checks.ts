/** Throws unless an option is missing or a number from 0 up. */
export function checkNumber(name: string, value: unknown, mayBeInfinite = false): void {
  if (value === undefined) return
  if (typeof value === 'number' && value >= 0 && (mayBeInfinite || value < Infinity)) return
  const given = typeof value === 'string' ? `"${value}"` : String(value)
  throw new Error(`storelens: "${name}" has to be a number from 0 up, not ${given}.`)
}
