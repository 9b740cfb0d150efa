import type { ProfiledWork } from '../../bridge/analysis/report/types.ts'
import { spellPlace } from './findings.ts'
import { duration, type Item, type Printer } from './text.ts'

const LISTED = 5
/** Less than this, over a whole recording, is not worth reading about. */
const LEAST_MS = 10

function itemOf({ kind, name, place, library, ms, line, slow }: ProfiledWork): Item {
  const owner = name ?? 'a component'
  const what = `${duration(ms)} in ${kind === 'effect' ? `an effect of ${owner}` : owner}`
  const where = line ?? place
  const title = [...what.split(' '), ...(library ? [`(${library})`] : where ? ['at', spellPlace(where)] : [])]
  if (!slow) return { title: [title], details: [] }
  const part = `${duration(slow.ms)} of that in ${slow.name ? `\`${slow.name}\`` : 'a function'}`.split(' ')
  const whose = slow.library ? ['of', slow.library] : ['at', spellPlace(slow.place)]
  return { title: [title], details: [[[...part, ...whose], 'dim']] }
}

export function printProfile(print: Printer, profile: readonly ProfiledWork[] = [], most = LISTED): void {
  const listed = profile.filter(({ ms }) => ms >= LEAST_MS).slice(0, most)
  if (listed.length) print.heading('Slowest components and effects')
  print.list(listed.map(itemOf), { indent: 4 })
}
