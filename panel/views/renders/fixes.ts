import type { LoggedFinding } from '../../../bridge/analysis/report/findings.ts'
import type { LoggedRender } from '../../../bridge/analysis/report/renders.ts'
import { addTo, type FindingOf } from './lines.ts'

/** A finding, with the first render of a branch that shows it. */
export interface Fix {
  found: LoggedFinding
  render: LoggedRender
}

/** The render of the component that holds a finding's line: this one, or one that dragged it along. */
function holderOf(render: LoggedRender, { finding }: LoggedFinding): LoggedRender | undefined {
  for (let at: LoggedRender | undefined = render; at; at = at.above)
    if (at.component.name === finding.holder) return at
}

/** The renders to act on among those of one commit. `badged` has the keys of the findings that count. */
export function fixesIn(
  renders: readonly LoggedRender[],
  findingOf: FindingOf,
  badged: ReadonlySet<string>,
): Map<LoggedRender, Fix[]> {
  const fixes = new Map<LoggedRender, Fix[]>()
  const byName = new Map<string | undefined, LoggedRender>()
  for (const render of renders) {
    byName.set(render.component.name, render)
    const found = findingOf.get(render)
    if (!found || !badged.has(found.key)) continue
    if (render.above && findingOf.get(render.above) === found) continue
    // A context's reader may hang under another render than its provider.
    const holder = holderOf(render, found) ?? byName.get(found.finding.holder) ?? render
    if (!fixes.get(holder)?.some((fix) => fix.found === found)) addTo(fixes, holder, { found, render })
  }
  return fixes
}
