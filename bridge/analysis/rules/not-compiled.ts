import type { KnownComponent } from '../report/components.ts'
import { keyOf } from '../report/cures.ts'
import { lineIn } from '../report/lines.ts'
import { countOf, isMount, isUpdate, neighbourOf, type LoggedRender } from '../report/renders.ts'
import { eachInSteps } from '../report/steps.ts'
import { COSTLY_RENDERS, type Rule } from './rule.ts'
import { codeOfLine, counted, listNames } from './wording.ts'

/** The compiler is on for it if it has compiled others in its file, or most of the app's components. */
function wasSkipped(component: KnownComponent, own: readonly KnownComponent[]): boolean {
  if (
    component.compiled ||
    component.library ||
    !component.body?.elements.length ||
    !component.body.calls.length
  )
    return false
  const compiled = own.filter((other) => other.compiled)
  return (
    compiled.length * 2 > own.length || compiled.some(({ source }) => source?.file === component.source?.file)
  )
}

export const notCompiled: Rule = {
  id: 'not-compiled',
  title: 'React Compiler skipped it',
  *find({ log, outcomes, credits }) {
    const own = log.components.all.filter(({ library, source }) => source && !library)
    const skipped = new Map(
      own.filter((one) => wasSkipped(one, own)).map((one) => [one, [] as LoggedRender[]]),
    )
    if (!skipped.size) return
    yield* eachInSteps(log.renders, (render) => {
      const { row, parent } = render
      if (
        !parent ||
        isMount(render) ||
        !row.findings.length ||
        row.causes.some(isUpdate) ||
        !outcomes.isVain(render)
      )
        return
      // The compiler keeps no element of a list by itself.
      if (row.key === null) skipped.get((neighbourOf(render, row.writer) ?? parent).component)?.push(render)
    })
    for (const [component, children] of skipped) {
      const spared = credits.sparedWith(children)
      if (countOf(spared) < COSTLY_RENDERS) continue
      const line = lineIn(component)
      const cure = {
        ...line,
        key: keyOf('not-compiled', component.id),
        fault: 'not-compiled',
        names: [],
        seen: `React Compiler has skipped ${codeOfLine(line)}, so its elements are new in each render. ${listNames(children.map(({ row }) => row.name))} followed it with nothing new to show, in ${counted(countOf(spared), 'render')}`,
        remedy:
          'remove what makes the compiler skip it, which eslint-plugin-react-hooks names: often a suppressed lint rule, a ref that is read during the render, or "use no memo"',
        unsure: true,
      }
      credits.give(cure, spared, new Set(children))
    }
  },
}
