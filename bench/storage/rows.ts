export interface Row {
  id: number
  text: string
  count: number
}

/** Rows that take about `bytes` as JSON, 100 bytes each. */
export const rowsOf = (bytes: number): Row[] =>
  Array.from({ length: bytes / 100 }, (_, id) => ({ id, text: `Row ${id} `.padEnd(69, 'x'), count: 0 }))
