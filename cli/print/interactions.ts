import type { Interaction, Place, ReportedCause } from '../../bridge/analysis/report/types.ts'
import { spellPlace, titleOf } from './findings.ts'
import { counted, duration, type Item, type Printer } from './text.ts'

/** More would push the findings out of a terminal's history. */
const LISTED = 100

/** As words, of which a place is one. */
export function spellCause(cause: ReportedCause): string[] {
  const { kind, at, via } = cause
  const words = (text: string, place: Place | undefined): string[] => [
    ...text.split(' '),
    ...(place ? ['at', spellPlace(place)] : []),
  ]
  // A named store, or the component's own state, says more than its hook does.
  if (!via?.hook || kind === 'store' || /^use(State|Reducer)$/.test(via.hook))
    return words(describeCause(cause), at)
  const call = `\`${via.hook}()\``
  const woken = words(
    kind === 'external' ? `was woken by ${call}` : `${describeCause(cause)} through ${call}`,
    via.at,
  )
  return at ? [...woken.slice(0, -1), `${woken.at(-1)},`, ...words('from the update', at)] : woken
}

function describeCause(cause: ReportedCause): string {
  switch (cause.kind) {
    case 'state':
      return `set ${cause.state ? `\`${cause.state}\`` : 'its state'}`
    case 'store':
      return `heard \`${cause.store}.${cause.action}\``
    case 'external':
      return 'heard a store'
    case 'self':
      return 'asked to render'
    case 'props':
      return `got new ${cause.names.map((name) => `\`${name}\``).join(', ')}`
    case 'context':
      return `heard \`${cause.name}\``
    case 'parent':
      return `followed ${cause.component}`
    case 'mount':
      return 'mounted'
  }
}

const OWN_UPDATES = new Set(['state', 'store', 'external', 'self'])

/** The first update of an interaction, and the line that made it. */
function startOf({ renders: [first] }: Interaction): string[] {
  const cause = first?.causes[0]
  return cause && OWN_UPDATES.has(cause.kind) ? [first.component, ...spellCause(cause)] : []
}

interface Run {
  title: string
  start: string[]
  interactions: Interaction[]
}

/** Each key of a typed word is an interaction, and they read better as one. */
function joinRepeats(interactions: readonly Interaction[]): Run[] {
  const runs: Run[] = []
  for (const interaction of interactions) {
    const asker = interactions[interaction.replyTo ?? -1]
    const [title, start] = [asker ? `reply to ${titleOf(asker)}` : titleOf(interaction), startOf(interaction)]
    const last = runs.at(-1)
    if (last?.title === title && last.start.join() === start.join()) last.interactions.push(interaction)
    else runs.push({ title, start, interactions: [interaction] })
  }
  return runs
}

function spellRun({ title, interactions }: Omit<Run, 'start'>): string {
  const renders = interactions.flatMap(({ renders }) => renders)
  const wasted = renders.filter(({ avoidable }) => avoidable).length
  const likely = renders.filter(({ avoidable, advice }) => advice && !avoidable).length
  const slowest = interactions.reduce((most, { ms }) => Math.max(most, ms ?? -1), -1)
  const settled = interactions.reduce((most, { settledMs }) => Math.max(most, settledMs ?? -1), -1)
  const changed = renders.filter((render) => render.changed).length
  const isRepeated = interactions.length > 1
  const unlisted = interactions.reduce((sum, { unlisted = 0 }) => sum + unlisted, 0)
  const folded = renders.reduce((sum, { repeats = 1 }) => sum + repeats - 1, 0)
  const facts = [
    counted(renders.length + unlisted, 'render'),
    unlisted > 0 && `${unlisted.toLocaleString('en-US')} not listed`,
    folded > 0 && `${folded.toLocaleString('en-US')} later ones folded in`,
    renders.some((render) => render.changed === false) &&
      `${changed.toLocaleString('en-US')} changed the page`,
    wasted > 0 && `${wasted.toLocaleString('en-US')} wasted`,
    likely > 0 && `${likely.toLocaleString('en-US')} likely wasted`,
    slowest >= 0 && `${isRepeated ? 'up to ' : ''}${duration(slowest)} to paint`,
    settled > slowest && `done after ${duration(settled)}`,
  ]
  return `${title}${isRepeated ? `, ${counted(interactions.length, 'time')}` : ''}: ${facts.filter(Boolean).join(', ')}`
}

export const spellInteraction = (interaction: Interaction): string =>
  spellRun({ title: titleOf(interaction), interactions: [interaction] })

/** Where the time of the slowest went. A quick one is not worth a line. */
function spellTime({ interactions }: Run): string[] {
  const total = (time: NonNullable<Interaction['time']>): number =>
    Object.values(time).reduce((a, b) => a + b)
  const [time] = interactions.flatMap((one) => one.time ?? []).sort((a, b) => total(b) - total(a))
  if (!time || total(time) < 1) return []
  const parts = (['handlers', 'render', 'effects', 'browser'] as const).map(
    (part) => `${part} ${duration(time[part])}`,
  )
  return [`${interactions.length > 1 ? 'The slowest' : 'Time'}: ${parts.join(', ')}`]
}

function itemOf(run: Run): Item {
  const details = [...(run.start.length ? [run.start] : []), ...spellTime(run)]
  return { title: [spellRun(run)], details: details.map((line) => [line, 'dim']) }
}

export function printInteractions(print: Printer, interactions: readonly Interaction[]): void {
  if (!interactions.length) return
  print.heading('Interactions, oldest first')
  const runs = joinRepeats(interactions)
  const items = runs.slice(0, LISTED).map(itemOf)
  const rest = runs.slice(LISTED).reduce((sum, run) => sum + run.interactions.length, 0)
  if (rest)
    items.push({ title: [`${counted(rest, 'later interaction')} not shown. --json lists all.`], details: [] })
  print.list(items, { indent: 4 })
}
