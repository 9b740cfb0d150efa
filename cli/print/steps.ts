// The steps of `storelens run`: their renders and times, alone or beside a baseline's.
import type { ComparedStep } from '../gate.ts'
import type { Step } from '../reading.ts'
import { duration, shortened, type Printer } from './text.ts'

const NAME_CHARACTERS = 32
/** A smaller change than both of these is noise, whatever the repeats say. */
const LEAST_CHANGE = { ms: 3, share: 0.1 }
/** The same where a side ran once, and so has no spread to go by. */
const LEAST_CHANGE_OF_ONE = { ms: 10, share: 0.3 }

export const spellStep = ({ number, name }: Pick<Step, 'number' | 'name'>): string => `${number} ${name}`
const spellCount = (count: number): string => count.toLocaleString('en-US')

function median(times: readonly number[]): number {
  const sorted = times.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2
}

export function spellTimes(times: readonly number[]): string {
  if (!times.length) return 'not known'
  const spread = `${Math.round(Math.min(...times))}–${Math.round(Math.max(...times))}`
  return `${duration(median(times))}${times.length > 1 ? ` (${spread})` : ''}`
}

export function spellChange(before: number, after: number): string {
  if (before === after) return 'the same'
  const percent = Math.round((Math.abs(after - before) * 100) / before)
  return before ? `${after > before ? 'up' : 'down'} ${percent ? `${percent}%` : 'less than 1%'}` : 'up'
}

/** A change counts only if no repeat of one side reaches any of the other. */
export function judgeTimes(before: readonly number[], after: readonly number[]): string {
  if (!before.length || !after.length) return ''
  const [old, now] = [median(before), median(after)]
  const { ms, share } = Math.min(before.length, after.length) > 1 ? LEAST_CHANGE : LEAST_CHANGE_OF_ONE
  const overlap = Math.min(...before) <= Math.max(...after) && Math.min(...after) <= Math.max(...before)
  const isNoise = overlap || Math.abs(now - old) < Math.max(ms, share * Math.max(old, now))
  return isNoise ? 'within the noise' : spellChange(old, now)
}

/** For each repeat, the time of all its steps. */
export function totalTimes(steps: readonly Step[]): number[] {
  const repeats = steps.length ? Math.min(...steps.map(({ times }) => times.length)) : 0
  return Array.from({ length: repeats }, (_, at) => steps.reduce((sum, { times }) => sum + times[at]!, 0))
}

/** Setting the viewport or letting go of a key mostly does nothing. */
const didSomething = ({ renders, name }: Step): boolean =>
  renders > 0 || !/^(setViewport|keyUp|the end)/.test(name)

export function printSteps(print: Printer, steps: readonly Step[]): void {
  if (!steps.length) return
  print.heading('Steps')
  const rows = steps
    .filter(didSomething)
    .map((step) => [
      shortened(spellStep(step), NAME_CHARACTERS),
      spellCount(step.renders),
      spellTimes(step.times),
    ])
  print.table(['Step', 'Renders', 'Time'], rows)
}

export function printComparedSteps(print: Printer, steps: readonly ComparedStep[]): void {
  if (!steps.length) return
  print.heading('Steps, before and after')
  const rows = steps
    .filter(({ before, after }) => didSomething(before) || didSomething(after))
    .map(({ before, after }) => [
      shortened(spellStep(after), NAME_CHARACTERS),
      `${spellCount(before.renders)} → ${spellCount(after.renders)}`,
      `${spellTimes(before.times)} → ${spellTimes(after.times)}`,
      judgeTimes(before.times, after.times),
    ])
  print.table(['Step', 'Renders', 'Time', 'Change of time'], rows)
}
