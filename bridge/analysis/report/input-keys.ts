// Renders with one key get the same cure, so a rule is asked, and words its answer, once for them all.
import type { OriginRow } from '../../protocol/renders.ts'
import { neighbourOf, type LoggedRender } from './renders.ts'

const ofMakers = new WeakMap<LoggedRender, string>()

/** Its component, and what has changed in it. */
function keyOfMaker(maker: LoggedRender | undefined): string {
  if (!maker) return ''
  let key = ofMakers.get(maker)
  if (key === undefined) {
    const { causes, redone } = maker.row
    const changes = causes.map(({ kind, at, hookIndexes, context, changes, derived }) => [
      kind,
      at,
      hookIndexes,
      context,
      changes,
      derived,
    ])
    const hooks = redone?.map(({ hookIndex, dependencies }) => [
      hookIndex,
      dependencies.map(({ index, equal }) => [index, equal]),
    ])
    ofMakers.set(maker, (key = JSON.stringify([maker.component.id, changes, hooks])))
  }
  return key
}

const keyOfElement = (render: LoggedRender | undefined): string =>
  render ? `${render.component.id} ${render.row.element} ${render.row.key === null}` : ''

/** For a question about a render's props or contexts, which these origins have made new. */
export function keyOfInputs(render: LoggedRender, origins: readonly OriginRow[]): string {
  const { row, parent } = render
  const writer = neighbourOf(render, row.writer) ?? parent
  let key = `${keyOfElement(render)} ${writer?.component.id} ${row.findings.length} ${row.copied?.component} ${row.copied?.name}`
  for (const { name, kind, given, holds, hookIndex, element, maker, receiver } of origins) {
    key += `|${name} ${kind} ${given} ${holds} ${hookIndex} ${element}`
    key += ` ${keyOfMaker(neighbourOf(render, maker))} ${keyOfElement(neighbourOf(render, receiver))}`
  }
  return key
}
