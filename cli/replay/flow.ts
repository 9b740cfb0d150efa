// A flow that Chrome's Recorder has exported as JSON.
import { parse, parseStep, PuppeteerRunnerExtension, type Step, type UserFlow } from '@puppeteer/replay'
import { readJson } from '../../bridge/analysis/recordings/decode.ts'
import { isWebAddress } from '../../bridge/protocol/script-links.ts'
import { isRecord } from '../../bridge/protocol/shape.ts'
import type { ReplayOptions } from '../arguments.ts'
import { cannotOpen, readWhole } from '../files.ts'
import { causeOf } from '../print/text.ts'
import { openingStep, type Script } from './script.ts'

/** The Recorder's own. */
const STEP_MS = 5000

function parseFlow(data: unknown): UserFlow {
  if (!isRecord(data) || !Array.isArray(data.steps) || 'findings' in data)
    throw new Error("it is JSON, but not a flow of Chrome's Recorder, which has a list of steps")
  if (!data.steps.length) throw new Error('it has no steps')
  data.steps.forEach((step: unknown, index) => {
    try {
      if (parseStep(step).type === 'customStep') throw new Error('a custom step needs a module')
    } catch (error) {
      throw new Error(`its step ${index + 1} cannot be replayed: ${causeOf(error)}`, { cause: error })
    }
  })
  return parse({ ...data, title: '' })
}

const selectorsOf = (step: Step): string[] =>
  'selectors' in step ? (step.selectors ?? []).map((selector) => [selector].flat().join(' >>> ')) : []

/** Never with what is typed, nor with an address's query: either may be a secret. */
function nameOf(step: Step): string {
  if (step.type === 'navigate')
    return `navigate ${URL.canParse(step.url) ? new URL(step.url).pathname : step.url}`
  if (step.type === 'keyDown' || step.type === 'keyUp')
    return [...step.key].length > 1 ? `${step.type} ${step.key}` : step.type
  return [step.type, ...selectorsOf(step).slice(0, 1)].join(' ')
}

/** Moves each navigation to another origin, and with it the steps in a frame or a popup of the same site. */
function moveTo(url: string, steps: readonly Step[]): Step[] {
  const originOf = (address = ''): string | undefined =>
    isWebAddress(address) && URL.canParse(address) ? new URL(address).origin : undefined
  const recorded = new Set(steps.map((step) => step.type === 'navigate' && originOf(step.url)))
  const move = (address: string): string => {
    if (!originOf(address) || !recorded.has(originOf(address))) return address
    const { pathname, search, hash } = new URL(address)
    return Object.assign(new URL(url), { pathname, search, hash }).href
  }
  return steps.map((step) => ({
    ...step,
    ...('target' in step && step.target && { target: move(step.target) }),
    ...(step.type === 'navigate' && { url: move(step.url) }),
  }))
}

export async function readFlow(path: string, { url, throttle = 1 }: ReplayOptions): Promise<Script> {
  const bytes = new Uint8Array(await (await readWhole(path)).arrayBuffer())
  let flow: UserFlow
  try {
    flow = parseFlow(readJson(bytes, 'flow'))
  } catch (error) {
    throw cannotOpen(path, `${causeOf(error)}.`)
  }
  const steps = url ? moveTo(url, flow.steps) : flow.steps
  const navigates = steps.some(({ type }) => type === 'navigate')
  if (!navigates && !url) throw new Error(`storelens: ${path} never opens a page. Give --url.`)

  return async (page, take) => {
    const runner = new PuppeteerRunnerExtension(page.browser(), page, { timeout: STEP_MS * throttle })
    // The Recorder does not note that a dialog was answered.
    page.on('dialog', (dialog) => void dialog.accept().catch(() => {}))
    if (!navigates) await take(openingStep(page, url!))
    for (const [index, step] of steps.entries()) {
      const isInMain = (step.target ?? 'main') === 'main'
      // The report is still to be made from the page.
      if (step.type === 'close' && isInMain) break
      // A navigation waits by itself. A second wait would fail with nobody to hear it.
      const replayed = step.type === 'navigate' ? { ...step, assertedEvents: undefined } : step
      await take({
        number: index + 1,
        name: nameOf(step),
        act: () => runner.runStep(replayed, flow),
        selectors: () =>
          selectorsOf(step).map((selector) => (isInMain ? selector : `${selector} in ${step.target}`)),
      })
    }
  }
}
