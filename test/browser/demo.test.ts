import { afterAll, beforeAll, expect, test } from 'vitest'
import {
  embeddedPanel,
  launchChromium,
  serveSite,
  type AppPage,
  type Chromium,
  type Site,
} from './harness/index.ts'

let chromium: Chromium
let site: Site

beforeAll(async () => {
  site = await serveSite('demo', { mode: 'production', configFile: 'demo/vite.config.ts' })
  chromium = await launchChromium()
})
afterAll(async () => {
  await chromium?.close()
  await site?.close()
})

async function openBoard(): Promise<AppPage> {
  const page = await chromium.open(site.url)
  await page.waitForSelector('[data-card]')
  return page
}
const titles = (page: AppPage, column: string) =>
  expect.poll(
    () => page.$$eval(`[data-column=${column}] .title`, (all) => all.map((one) => one.textContent)),
    {
      timeout: 20_000,
    },
  )

test('a card is dragged and edited, another tab follows, and a reload keeps it', async () => {
  const other = await openBoard()
  const page = await openBoard()
  const from = (await (await page.$('[data-card=search] .label'))!.boundingBox())!
  const to = (await (await page.$('[data-card=images]'))!.boundingBox())!
  await page.mouse.move(from.x + 5, from.y + 5)
  await page.mouse.down()
  await page.mouse.move(to.x + 40, to.y + 5, { steps: 5 })
  await page.mouse.move(to.x + 45, to.y + 5)
  await page.mouse.up()
  await titles(page, 'review').toEqual(['Search past orders', 'Product images jump while loading'])

  await page.click('[data-card=search] .title')
  await page.locator('dialog [name=title]').fill('Search all orders')
  await page.keyboard.press('Enter')
  const edited = ['Search all orders', 'Product images jump while loading']
  await titles(other, 'review').toEqual(edited)

  await page.click('[data-card=images] [aria-label=Remove]')
  await titles(other, 'review').toEqual(['Search all orders'])
  await page.click('[aria-label=Undo]')
  await titles(other, 'review').toEqual(edited)
  await other.close()
  await page.select('[aria-label=Theme]', 'dark')
  await page.reload()
  await titles(page, 'review').toEqual(edited)
  expect(await page.$eval('body', (body) => getComputedStyle(body).backgroundColor)).toBe('rgb(20, 21, 26)')
  expect([...page.errors, ...other.errors]).toEqual([])
  await page.close()
})

test('Matches explains a trace, links it to its action and back, and marks a case that never matched', async () => {
  const page = await openBoard()
  const panel = await embeddedPanel(page)
  await panel.show('Matches')
  await page.type('[data-column=todo] .new-card input', 'Footer #bug tomorrow\n')

  await panel.click('[role=row]', '"tomorrow"')
  await panel.waitFor('urgent expected /^!+$/, got "tomorrow"', 'due matched')
  await panel.click('.details button', 'Back to the newest trace')
  await panel.waitFor('due tomorrow matched')
  await panel.click('.row .link', 'board.add')
  await panel.click('.details .link', '3 matches')
  await expect
    .poll(() => panel.texts('.rows-body [role=row]'))
    .toEqual([
      expect.stringMatching(/"Footer" title board.add/),
      expect.stringMatching(/"#bug" label board.add/),
      expect.stringMatching(/"tomorrow" due board.add/),
    ])

  await panel.click('.details .link', 'All cases')
  await panel.waitFor('urgent /^!+$/ never matched')
  await page.type('[data-column=todo] .new-card input', 'Header !\n')
  await panel.waitFor('urgent /^!+$/ 1')
  expect(page.errors).toEqual([])
})
