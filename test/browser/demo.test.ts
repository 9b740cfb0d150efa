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

/** The sample board again, whatever the tests before have stored. */
async function openFreshBoard(): Promise<AppPage> {
  for (const page of (await chromium.browser.pages()).slice(1)) await page.close()
  const page = await openBoard()
  await page.evaluate(() => localStorage.clear())
  await page.reload()
  await page.waitForSelector('[data-card]')
  return page
}
const textOf = (page: AppPage, selector: string) =>
  expect.poll(() => page.$eval(selector, (found) => found.textContent), { timeout: 20_000 })

async function retitle(page: AppPage, id: string, title: string): Promise<void> {
  await page.bringToFront()
  await page.click(`[data-card=${id}] .title`)
  await page.locator('dialog [name=title]').fill(title)
  await page.keyboard.press('Enter')
}

test('the edit dialog keeps what another tab has changed meanwhile, and an undo that is refused says so', async () => {
  const page = await openFreshBoard()
  await page.click('[data-card=search] .title')
  await page.locator('dialog [name=notes]').fill('By date too.')
  const other = await openBoard()
  await retitle(other, 'search', 'Search all orders')
  await textOf(page, '[data-card=search] .title').toBe('Search all orders')
  await page.bringToFront()
  await page.click('dialog button.primary')
  await textOf(other, '[data-card=search]').toContain('Search all ordersBy date too.')

  await other.bringToFront()
  await other.click('[data-card=search] [aria-label=Remove]')
  await titles(page, 'todo').toHaveLength(2)
  await page.bringToFront()
  await page.click('[aria-label=Undo]')
  await textOf(page, '.problem').toMatch(/^"edit" cannot be undone/)
})

test('a double click removes one card, which can be brought back after a reload', async () => {
  const page = await openFreshBoard()
  await page.click('[data-card=contrast] [aria-label=Remove]', { count: 2 })
  await titles(page, 'todo').toEqual(['Search past orders', 'Remove unused icons'])
  await page.reload()
  await page.locator('[aria-label=Undo]').click()
  await titles(page, 'todo').toHaveLength(3)
})

test('a card that is due today is overdue on the next day, and a full storage is shown', async () => {
  const page = await openFreshBoard()
  await textOf(page, '[data-card=offline] .badge').toBe('Due today')
  await page.evaluate(`{
    const tomorrow = new Date().setDate(new Date().getDate() + 1)
    Date = class extends Date { constructor(...given) { super(...(given.length ? given : [tomorrow])) } }
    document.dispatchEvent(new Event('visibilitychange'))
  }`)
  await textOf(page, '[data-card=offline] .badge').toBe('Overdue')

  await page.evaluate(() => {
    for (let size = 2 ** 23, key = 0; size >= 1;) {
      try {
        localStorage.setItem(`${key++}`, 'x'.repeat(size))
      } catch {
        size /= 2
      }
    }
  })
  await page.type('[data-column=todo] .new-card input', 'One too many\n')
  await textOf(page, '.problem').toContain('Your changes are not being saved')
  await page.evaluate(() => localStorage.clear())
  await page.type('[data-column=todo] .new-card input', 'Room again\n')
  await page.waitForSelector('.problem', { hidden: true })
})
