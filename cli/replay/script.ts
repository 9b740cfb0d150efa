import type { Page } from 'puppeteer-core'
import { explainCause } from '../browser.ts'

/** One thing that a person would do. */
export interface PlannedStep {
  number: number
  name: string
  act(): unknown
  /** The selectors that it looked for, for when it has failed. */
  selectors?(): string[]
}

/** Goes through the steps of a flow or a module, and has each one taken and measured by `take`. */
export type Script = (page: Page, take: (step: PlannedStep) => Promise<void>) => Promise<void>

export const openingStep = (page: Page, url: string): PlannedStep => ({
  number: 0,
  name: 'open the page',
  act: () => page.goto(url),
})

export function stepFailure({ number, name, selectors }: Omit<PlannedStep, 'act'>, error: unknown): Error {
  const [, waited] = /^Timed out after waiting (\d+)ms/.exec(explainCause(error)) ?? []
  const sought = selectors?.().join(' or ')
  const cause =
    waited && sought
      ? `nothing usable matched ${sought} within ${Number(waited) / 1000} s`
      : explainCause(error)
  const step = number ? `step ${number} (${name}) could not be done: ` : ''
  return new Error(`storelens: ${step}${cause}.`, { cause: error })
}
