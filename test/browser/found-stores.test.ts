import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { launchChromium, serveSite } from './harness/index.ts'

let chromium
beforeAll(async () => void (chromium = await launchChromium({ extension: true })))
afterAll(() => chromium?.close())

/** Each button, with the Timeline's entry for a click on it, and the cause of the render. */
const CLICKS = [
  ['cart', '{items, coupon}.setState', 'items[0].qty'],
  ['zoom', '{zoom}.setState', 'zoom'],
  ['inbox', 'redux.(unnamed action)', 'inbox.unread'],
  ['likes', 'redux.(unnamed action)', 'likes'],
  ['orders', 'queries.success', 'orders/page=2.data'],
  ['volume', 'atoms.update', 'volume'],
]

test.each([
  [19, 'production'],
  [18, 'production'],
  [18, 'development'],
])('in React %i, in a %s build, a panel that opens late finds each store', async (react, mode) => {
  const site = await serveSite('test/browser/fixtures/found-stores', { react, mode })
  onTestFinished(site.close)
  const page = await chromium.open(site.url)
  onTestFinished(() => page.close())
  const textOf = (id) => page.$eval(`#${id}`, (button) => button.textContent).catch(() => '')
  await expect.poll(() => textOf('orders'), { timeout: 20_000 }).toBe('1')
  const panel = await chromium.openPanel(page)
  const rows = (grid) => panel.texts(`[role=grid][aria-label=${grid}] .row`)

  await panel.show('Stores')
  await panel.waitFor('atoms jotai')
  expect(await rows('Stores')).toEqual([
    'queries tanstack-query',
    'redux redux',
    '{items, coupon} zustand',
    '{zoom} zustand',
    'atoms jotai',
  ])
  for (const [id] of CLICKS) {
    await page.$eval(`#${id}`, (button) => button.click())
    await expect.poll(() => textOf(id), { timeout: 20_000 }).toBe('2')
  }
  expect(await panel.waitFor('data: 2', 'can only be read')).not.toContain('Run an action')
  await panel.screenshot(`found-stores-${react}-${mode}`)

  await panel.show('Timeline')
  await panel.waitFor(...CLICKS.map(([, action, path]) => `${action} ${path}`))
  expect(await panel.texts('[aria-label="Time travel"], [aria-label="Jump here"]')).toEqual([])
  await panel.click('[role=rowgroup] [role=row]', 'queries.success')
  await panel.screenshot(`found-timeline-${react}-${mode}`)

  await panel.show('Renders')
  await panel.click('.segments button', 'Log')
  await panel.waitFor(...CLICKS.map(([, action, path]) => `${action} changed ${path}`))
  await panel.screenshot(`found-renders-${react}-${mode}`)
  expect(page.errors).toEqual([])
})
