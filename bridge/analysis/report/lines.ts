// The line of a cure.
import type { CauseRow } from '../../protocol/renders.ts'
import type { Place, SourceElement } from '../../protocol/source.ts'
import type { KnownComponent } from './components.ts'
import type { Line } from './cures.ts'
import type { LoggedRender, RenderLog } from './renders.ts'
import { elementFor, placeBeside } from './source.ts'

/** A position in a component's own file, or with none the component. */
export function lineIn(
  component: KnownComponent | undefined,
  at?: Pick<Place, 'line' | 'column'> | null,
): Line {
  const { source = null, library = null, name: holder = 'the root' } = component ?? {}
  return {
    at: at && 'file' in at ? (at as Place) : source && at ? placeBeside(source, at) : source,
    library,
    holder,
  }
}

/** Where a development build says that a component wrote an element. A library's JSX has the app's frames further down its stack. */
export function givenPlace(log: RenderLog, writer: KnownComponent | undefined, raw: number | undefined) {
  const jsx = log.placeOf(raw)
  return (jsx?.library ?? null) === (writer?.library ?? null) ? jsx?.place : undefined
}

/** The JSX of a render, from the source where that says, and else from a development build. */
export function lineOfElement(
  log: RenderLog,
  writer: KnownComponent | undefined,
  { component, row }: LoggedRender,
  props: readonly string[] = [],
): { line: Line; element: SourceElement | undefined } {
  const at = givenPlace(log, writer, row.element)
  const element = elementFor(writer, component, { props, at, keyed: row.key !== null })
  return { line: lineIn(writer, element ?? at), element }
}

/** The call that asked for an update. One with no frame of the app is a library's, wherever its state lives. */
export function lineOfUpdate(log: RenderLog, { component }: LoggedRender, cause: CauseRow | undefined): Line {
  const call = log.placeOf(cause?.at)
  const line = lineIn(component)
  if (component.library && cause?.kind !== 'store') return line
  if (call?.place) return { ...line, at: call.place, library: call.library }
  return { ...line, library: call?.library ?? line.library }
}
