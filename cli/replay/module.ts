// A module whose default export takes the steps.
import { stat } from 'node:fs/promises'
import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Page } from 'puppeteer-core'
import type { ReplayOptions } from '../arguments.ts'
import { cannotOpen, readWhole } from '../files.ts'
import { causeOf } from '../print/text.ts'
import { openingStep, stepFailure, type Script } from './script.ts'

type Mark = <Result>(name: string, act: () => Result) => Promise<Awaited<Result>>
type Steps = (page: Page, step: Mark) => unknown

const WAIT_MS = 10_000
const NAVIGATION_MS = 30_000

async function importSteps(path: string): Promise<Steps> {
  await readWhole(path)
  // A server that has run the module before must see it as it is now.
  const address = `${pathToFileURL(resolve(path)).href}?changed=${(await stat(path)).mtimeMs}`
  const { default: steps } = (await import(/* @vite-ignore */ address).catch((error: unknown) => {
    const isUnknown = (error as NodeJS.ErrnoException | null)?.code === 'ERR_UNKNOWN_FILE_EXTENSION'
    throw cannotOpen(path, `${isUnknown ? 'this Node runs only JavaScript modules' : causeOf(error)}.`)
  })) as { default?: unknown }
  if (typeof steps === 'function') return steps as Steps
  throw cannotOpen(path, 'it has no `export default async function (page, step) {}`.')
}

/** A locator that times out does not say what it was looking for. */
function followLocators(page: Page): () => string[] {
  let last: string[] = []
  const locator = page.locator.bind(page)
  page.locator = ((selector: string) => {
    last = typeof selector === 'string' ? [selector] : []
    return locator(selector)
  }) as Page['locator']
  return () => last
}

export async function readModule(path: string, { url, throttle = 1 }: ReplayOptions): Promise<Script> {
  const steps = await importSteps(path)

  return async (page, take) => {
    page.setDefaultTimeout(WAIT_MS * throttle)
    page.setDefaultNavigationTimeout(NAVIGATION_MS * throttle)
    page.on(
      'dialog',
      (dialog) => void (page.listenerCount('dialog') === 1 && dialog.accept().catch(() => {})),
    )
    const selectors = followLocators(page)
    if (url) await take(openingStep(page, url))

    let number = 0
    let acting = false
    let turn: Promise<unknown> = Promise.resolve()
    const mark: Mark = <Result>(name: string, act: () => Result) => {
      if (typeof name !== 'string' || typeof act !== 'function')
        throw new Error("step takes a name and a function, as in step('save', () => page.click('#save'))")
      // A step inside another is part of it.
      if (acting) return Promise.resolve(act())
      let result: Awaited<Result>
      const tracked = async (): Promise<void> => {
        acting = true
        try {
          result = await act()
        } finally {
          acting = false
        }
      }
      const planned = { number: ++number, name, act: tracked, selectors }
      // Steps that are not awaited are still taken one by one.
      const taken = turn.then(() => take(planned)).then(() => result)
      ;(turn = taken).catch(() => {})
      return taken
    }

    try {
      await steps(page, mark)
    } catch (error) {
      await turn
      throw stepFailure(
        { number: number + 1, name: `the code of ${path} outside any step`, selectors },
        error,
      )
    }
    await turn
    await take({ number: number + 1, name: number ? 'the end' : 'all steps', act: () => {} })
  }
}
