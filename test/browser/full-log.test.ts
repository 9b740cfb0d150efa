import { watchPage } from 'storelens/e2e'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { launchChromium, serveSite } from './harness/index.ts'

let chromium, site
beforeAll(async () => {
  site = await serveSite('test/browser/fixtures/ticking', { mode: 'production', sourcemap: true })
  chromium = await launchChromium({ extension: true })
})
afterAll(() => Promise.all([chromium?.close(), site?.close()]))

test('watchPage has a click’s finding after 10,000 later commits', async () => {
  const page = await chromium.open('about:blank')
  const lens = await watchPage(page, { limit: 500 })
  await page.goto(site.url)
  await page.waitForSelector('button')
  await lens.clear()
  await page.click('button')
  await page.evaluate('tick(10_000)')
  const { findings, interactions, totals, omitted, notes } = await lens.report()
  await page.close()

  expect(findings).toMatchObject([{ fault: 'equal-prop', components: ['Row'], renders: 30 }])
  expect(interactions[0]).toMatchObject({ event: 'click', target: 'button "Add"', findings: [0] })
  expect([totals.renders, omitted]).toEqual([10_031, 0])
  expect(notes).toContainEqual(expect.stringContaining('folded into alike ones'))
})

test('so has the panel in DevTools, which goes on when clicks fold too', async () => {
  const page = await chromium.open(site.url)
  await page.waitForSelector('button')
  const panel = await chromium.openPanel(page)
  await panel.waitFor('No renders yet')
  await page.$eval('button', (button) => button.click())
  await page.evaluate('tick(10_000)')
  await panel.waitFor('10,031')
  await panel.find('[aria-label=Findings]', '30 renders')

  await page.$eval('button', async (button) => {
    for (let left = 599; left--;) await button.click()
  })
  await panel.find('[aria-label=Findings]', '18,000 renders')
  expect(page.errors).toEqual([])
})
