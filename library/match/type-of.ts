/** The names that `typeOf` gives, each with a pattern in `is`. */
export type TypeName =
  | 'boolean'
  | 'number'
  | 'bigint'
  | 'string'
  | 'function'
  | 'array'
  | 'date'
  | 'regexp'
  | 'object'
  | 'error'
  | 'symbol'
  | 'null'
  | 'undefined'

/** Like `typeof`, but it tells `'null'`, `'array'`, `'date'`, `'regexp'` and `'error'` from `'object'`. */
export function typeOf(value: unknown): TypeName {
  if (typeof value !== 'object') return typeof value
  if (!value) return 'null'
  if (Array.isArray(value)) return 'array'
  if (value instanceof Error) return 'error'
  // Unlike `instanceof`, the tag also knows the values of another realm, such as a frame.
  const tag = /^.object (Date|RegExp|Error).$/.exec({}.toString.call(value))
  return (tag?.[1]?.toLowerCase() ?? 'object') as TypeName
}
