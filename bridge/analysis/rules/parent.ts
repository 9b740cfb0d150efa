import { codeSpan } from '../../protocol/code-spans.ts'
import type { OriginRow } from '../../protocol/renders.ts'
import { keyOf } from '../report/cures.ts'
import { lineIn, lineOfElement } from '../report/lines.ts'
import { neighbourOf, type LoggedRender, type RenderLog } from '../report/renders.ts'
import { isCopy, traceValues } from '../report/unstable-values.ts'
import { changingIngredients } from './new-values.ts'
import { COSTLY_RENDERS, type Rule } from './rule.ts'
import { codeOfComponent, codeOfLine, listNames } from './wording.ts'
import { canBeWrapped } from './wrapping.ts'

/** How the props that would defeat the memo can be kept. Nothing if they cannot. */
function steadying(render: LoggedRender, unstable: readonly OriginRow[], log: RenderLog): string | undefined {
  if (!unstable.length) return ''
  const traced = unstable.map((origin) => traceValues(log, render, undefined, [origin]))
  const changing = traced.flatMap((values) => changingIngredients(values, log))
  const names = listNames(unstable.map(({ name }) => name))
  const inLoop = traced.some(({ element, variable }) => element?.list && !variable)
  const keep = `, and keep ${names} stable with useMemo or useCallback${inLoop ? ', outside the loop' : ''}`
  if (!changing.length) return keep
  const areHandlers = traced.every(
    (values) => !changingIngredients(values, log).length || /^on[A-Z]/.test(values.given[0]!),
  )
  return areHandlers
    ? `${keep}. Have it read ${listNames(changing)} from a ref or an updater function, since each update changes that`
    : undefined
}

export const parent: Rule = {
  id: 'parent',
  title: 'Only follows its parent',
  cureFollower(render, unstable, log) {
    const { component, row } = render
    if (unstable.some((origin) => origin.kind === 'changed' || isCopy(origin))) return
    const stable = steadying(
      render,
      unstable.filter(({ name }) => name !== 'children'),
      log,
    )
    if (component.label.endsWith('.Consumer') || stable === undefined) return
    const writing = neighbourOf(render, row.writer) ?? render.parent
    const writer = writing?.component
    // The app can wrap its own component even if a library draws it, but cannot steady the props that it is given.
    const isOwn = !component.library && writer?.library && !unstable.length
    const compiled = component.compiled || (!isOwn && writer?.compiled)
    const line = isOwn
      ? lineIn(component)
      : writer
        ? lineOfElement(log, writer, render).line
        : lineIn(component)
    const names = unstable.map(({ name }) => name)
    const child = codeOfComponent(component)
    const leader = writer
      ? line.holder === writer.name && !isOwn
        ? codeOfLine(line)
        : codeOfComponent(writer)
      : 'the root'
    const needsWrapper = component.library || names.includes('children')
    if (needsWrapper && !canBeWrapped(render, writing, log)) return
    return {
      ...line,
      // By component and not by line, so that a development and a production build agree.
      key: keyOf('parent', writer?.id, component.id),
      fault: 'parent',
      names,
      seen: `${child} renders whenever ${leader} does, with nothing new to show`,
      remedy: compiled
        ? `move what changes into a smaller component, beside ${child}`
        : needsWrapper
          ? `move ${row.key === null ? 'that element' : 'those elements'} into a component of your own, and wrap that in memo${component.library ? '' : stable}`
          : `wrap ${child} in memo${stable}`,
      unsure: compiled || unstable.some(({ kind, holds }) => kind === 'dependency' || holds),
      lastResort: true,
    }
  },
  isWorthAChange: ({ peak }) => peak >= COSTLY_RENDERS,
  explain: ({ names }, component) => ({
    problem: `it rendered only because its parent ${listNames(names)} did`,
    remedy: `wrap ${codeSpan(component)} in memo`,
    ifCompiled: 'move what changes closer to where it is shown',
  }),
}
