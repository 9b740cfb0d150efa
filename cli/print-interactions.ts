import type { Interaction, ReportedCause } from '../bridge/analysis/report/types.ts'
import { spellPlace } from './print-findings.ts'
import { counted, duration, type Printer } from './text.ts'

/** More would push the findings out of a terminal's history. */
const LISTED = 100

function spellCause(cause: ReportedCause): string | undefined {
  switch (cause.kind) {
    case 'state':
      return `set ${cause.state ? `\`${cause.state}\`` : 'its state'}`
    case 'store':
      return `heard \`${cause.store}.${cause.action}\``
    case 'external':
      return 'heard a store'
    case 'self':
      return 'asked to render'
  }
}

/** The first update of an interaction, and the line that made it. */
function startOf({ renders: [first] }: Interaction): Pick<Run, 'start' | 'place'> {
  const cause = first?.causes[0]
  const what = cause && spellCause(cause)
  return what ? { start: `${first.component} ${what}`, place: cause.at && spellPlace(cause.at) } : {}
}

interface Run {
  title: string
  start?: string
  place?: string
  interactions: Interaction[]
}

/** Each key of a typed word is an interaction, and they read better as one. */
function joinRepeats(interactions: readonly Interaction[]): Run[] {
  const runs: Run[] = []
  for (const interaction of interactions) {
    const { event, target } = interaction
    const title = target ? `${event} ${target}` : event
    const { start, place } = startOf(interaction)
    const last = runs.at(-1)
    if (last?.title === title && last.start === start && last.place === place)
      last.interactions.push(interaction)
    else runs.push({ title, start, place, interactions: [interaction] })
  }
  return runs
}

function spellRun({ title, interactions }: Run): string {
  const renders = interactions.flatMap(({ renders }) => renders)
  const wasted = renders.filter(({ avoidable }) => avoidable).length
  const likely = renders.filter(({ avoidable, advice }) => advice && !avoidable).length
  const slowest = interactions.reduce((most, { ms }) => Math.max(most, ms ?? -1), -1)
  const isRepeated = interactions.length > 1
  const facts = [
    counted(renders.length, 'render'),
    wasted > 0 && `${wasted.toLocaleString('en-US')} wasted`,
    likely > 0 && `${likely.toLocaleString('en-US')} likely wasted`,
    slowest >= 0 && `${isRepeated ? 'up to ' : ''}${duration(slowest)} to paint`,
  ]
  return `${title}${isRepeated ? `, ${counted(interactions.length, 'time')}` : ''}: ${facts.filter(Boolean).join(', ')}`
}

export function printInteractions(print: Printer, interactions: readonly Interaction[]): void {
  if (!interactions.length) return
  print.heading('Interactions, oldest first')
  print.gap()
  const runs = joinRepeats(interactions)
  for (const run of runs.slice(0, LISTED)) {
    print.line(spellRun(run), '  ')
    if (run.start)
      print.line(run.place ? [...run.start.split(' '), 'at', run.place] : run.start, '      ', 'dim')
  }
  const rest = runs.slice(LISTED).reduce((sum, run) => sum + run.interactions.length, 0)
  if (rest) print.line(`${counted(rest, 'later interaction')} not shown. --json lists all.`, '  ')
}
