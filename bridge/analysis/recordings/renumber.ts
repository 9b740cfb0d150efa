import { isRecord } from '../../protocol/shape.ts'

export interface Numbering {
  id(old: number): number
  ref(old: number): number
}

/** The fields of rows, requests and replies whose numbers are ids of rows. A new such field has to be listed here. */
const ID_FIELDS = new Set(
  'id store entry entries travel matcher component effectOf trigger replyTo at element source context calls holders commit'.split(
    ' ',
  ),
)

/** A copy of a row, a page or a reply, with other ids and refs. */
export function renumber<Data>(data: Data, numbering: Numbering): Data {
  function copy(part: unknown, field: string, inValue: boolean): unknown {
    if (typeof part === 'number') {
      if (field === 'ref') return numbering.ref(part)
      return !inValue && ID_FIELDS.has(field) ? numbering.id(part) : part
    }
    if (Array.isArray(part)) return part.map((item) => copy(item, field, inValue))
    if (!isRecord(part)) return part
    const isValue = inValue || 'ref' in part
    return Object.fromEntries(Object.entries(part).map(([key, child]) => [key, copy(child, key, isValue)]))
  }
  return copy(data, '', false) as Data
}
