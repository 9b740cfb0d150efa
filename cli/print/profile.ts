import type { ProfiledWork, SlowFrame } from '../../bridge/analysis/report/types.ts'
import { spellPlace } from './findings.ts'
import { counted, duration, type Item, type Printer } from './text.ts'

const LISTED = 5
/** Less than this, over a whole recording, is not worth reading about. */
const LEAST_MS = 10
const SLOW_FRAME_MS = 40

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

function frameItem({ ms, browser, script }: SlowFrame): Item {
  const inScript = script
    ? `${duration(script.ms)} in ${script.invoker}${script.name && ` \`${script.name}\``}, `
    : ''
  return { title: [`${duration(ms)}: ${inScript}${duration(browser)} in the browser`], details: [] }
}

export function printSlowFrames(print: Printer, all: readonly SlowFrame[] = []): void {
  // The rest were slow for something other than the page.
  const frames = all.filter(({ script, browser }) => (script?.ms ?? 0) + browser >= SLOW_FRAME_MS)
  if (!frames.length) return
  print.heading(
    `${counted(frames.length, 'slow frame')} with no event${frames.length > 1 ? ', slowest first' : ''}`,
  )
  print.list(
    frames
      .toSorted((a, b) => b.ms - a.ms)
      .slice(0, LISTED)
      .map(frameItem),
  )
}
