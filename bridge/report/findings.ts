import { adviceFor } from '../protocol/render-advice.ts'
import type { LoggedRender, RenderLog } from './renders.ts'
import type { Finding } from './types.ts'

/** A finding, with the renders that its cure would spare. */
export interface LoggedFinding {
  /** The same for the same finding as the log grows. */
  readonly key: string
  readonly finding: Finding
  readonly renders: LoggedRender[]
}

/** Credits each wasted render to the topmost wasted render that dragged it along. */
export function gatherFindings(log: RenderLog): LoggedFinding[] {
  const found = new Map<string, LoggedFinding>()
  const credited = new Map<LoggedRender | undefined, LoggedFinding>()
  for (const render of log.renders) {
    const { row, component, above } = render
    const [first] = row.findings
    if (!first) continue
    const key = `${first.fault} ${component.id} ${row.element}`
    let logged = credited.get(above) ?? found.get(key)
    if (!logged) {
      const finding: Finding = {
        fault: first.fault,
        components: [],
        renders: 0,
        ms: null,
        certain: true,
        at: log.placeOf(row.element)?.place ?? (above ?? render).component.source,
        library: (above ?? render).component.library,
        advice: adviceFor(row.findings, row.name),
      }
      found.set(key, (logged = { key, finding, renders: [] }))
    }
    const { finding } = logged
    credited.set(render, logged)
    finding.renders = logged.renders.push(render)
    finding.certain &&= row.avoidable
    if (!finding.components.includes(row.name)) finding.components.push(row.name)
    if (row.duration !== undefined) finding.ms = (finding.ms ?? 0) + row.duration
  }
  return [...found.values()].sort((a, b) => b.finding.renders - a.finding.renders)
}
