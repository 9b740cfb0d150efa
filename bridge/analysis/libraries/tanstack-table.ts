import type { Library } from './library.ts'

// The table object stays the same while its state changes, so nothing that is given it may be memoised by its props.
export const tanstackTable: Library = {
  names: /^@tanstack\/(react-table|table-core)$/,
  narrow: () => ({
    name: 'useReactTable()',
    remedy:
      'keep that part of the state out of the table until it is final, as columnResizeMode: "onEnd" does for sizes. Do not memoise a component that is given `table`, which stays the same object',
  }),
  lower: () => ({ remedy: 'move useReactTable and all that is given `table` into a component of their own' }),
  slow: ({ changes }) => ({
    remedy: changes.some((key) => key.startsWith('columnSizing'))
      ? 'set columnResizeMode: "onEnd"'
      : "keep the text in the field's own state, and call the table's setter when the typing pauses",
  }),
}
