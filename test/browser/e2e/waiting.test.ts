import { watchPage } from 'storelens/e2e'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { launchChromium, serveSite, type Chromium, type Site } from '../harness/index.ts'

let site: Site, chromium: Chromium
beforeAll(async () => {
  site = await serveSite('test/browser/fixtures/waiting', { mode: 'production', sourcemap: true })
  chromium = await launchChromium()
})
afterAll(() => Promise.all([site?.close(), chromium?.close()]))

async function reportAfter(button: string) {
  const page = await chromium.browser.newPage()
  onTestFinished(() => page.close())
  const lens = await watchPage(page)
  await page.goto(site.url)
  await page.waitForSelector(button)
  await lens.clear()
  await page.click(button)
  const { interactions, notes } = await lens.report()
  return { rendered: interactions.flatMap(({ renders }) => renders.map(({ component }) => component)), notes }
}

test('report() waits for an effect under a view transition', async () => {
  expect(await reportAfter('#animate')).toEqual({ rendered: ['Animated', 'Animated'], notes: undefined })
})

test('it waits for content that React holds back behind a fallback', async () => {
  expect((await reportAfter('#late')).rendered).toContain('Reply')
})

test('it does not wait for a transition that waits for a request', async () => {
  expect(await reportAfter('#fetch')).toEqual({ rendered: [], notes: undefined })
})
