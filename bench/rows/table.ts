export type Shape = 'array' | 'Map' | 'object'
export type Key = number | string

export interface Row {
  id: number
  label: string
  count: number
}

export type Table<Cell> = Cell[] | Map<Key, Cell> | Record<Key, Cell>

export const keyOf = (shape: Shape, index: number): Key => (shape === 'object' ? `row-${index}` : index)

export function makeTable<Cell = Row>(
  shape: Shape,
  size: number,
  wrap: (row: Row) => Cell = (row) => row as Cell,
): Table<Cell> {
  const cells = Array.from({ length: size }, (_, id) => wrap({ id, label: `Row ${id}`, count: 0 }))
  if (shape === 'array') return cells
  const entries = cells.map((cell, index) => [keyOf(shape, index), cell] as const)
  return shape === 'Map' ? new Map(entries) : Object.fromEntries(entries)
}

/** Chosen once for each app, so that no selector pays for telling the shapes apart. */
export const getterFor = (shape: Shape): (<Cell>(table: Table<Cell>, key: Key) => Cell) =>
  shape === 'Map'
    ? <Cell>(table: Table<Cell>, key: Key) => (table as Map<Key, Cell>).get(key)!
    : <Cell>(table: Table<Cell>, key: Key) => (table as Record<Key, Cell>)[key]!
