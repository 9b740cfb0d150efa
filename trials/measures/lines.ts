import { findRow, rowsOf, type Tables } from '../../bridge/protocol/tables.ts'
import { asksItself } from '../../bridge/page/capture/update-lines.ts'

/** How many updates, which are the causes that a component asked for itself, got each kind of answer. */
export interface Lines {
  /** A line of the app's own source. */
  app: number
  /** The stack had no frame of the app, and the package that made the call is named. */
  library: number
  nothing: number
}

export function countLines(tables: Tables): Lines {
  const lines: Lines = { app: 0, library: 0, nothing: 0 }
  const causes = rowsOf(tables, 'commits').flatMap(({ renders }) =>
    renders.flatMap((render) => render.causes),
  )
  for (const { at } of causes.filter(asksItself)) {
    const found = findRow(rowsOf(tables, 'places'), at)
    lines[found?.library ? 'library' : found?.place && found.mapped ? 'app' : 'nothing']++
  }
  return lines
}
