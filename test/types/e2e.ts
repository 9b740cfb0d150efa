import type { Page as PlaywrightPage } from 'playwright-core'
import type { Browser, Page as PuppeteerPage } from 'puppeteer-core'
import { watchPage, type Place } from 'storelens/e2e'

export async function takesEitherPage(
  page: PlaywrightPage,
  other: PuppeteerPage,
): Promise<Place | null | undefined> {
  await watchPage(other, { redact: ['password'], limit: 100, maps: 'dist' })
  const { findings } = await (await watchPage(page)).report()
  return findings[0]?.at
}

// @ts-expect-error A browser is no page.
export const refusesBrowser = (browser: Browser) => watchPage(browser)
// @ts-expect-error The page has to be awaited.
export const refusesPromise = (browser: Browser) => watchPage(browser.newPage())
