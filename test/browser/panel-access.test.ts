import axe from 'axe-core'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import {
  launchChromium,
  serveSite,
  type AppPage,
  type Chromium,
  type Panel,
  type Site,
} from './harness/index.ts'
import { openShopWithPanel, totalBecomes } from './panel-site/driver.ts'

/** Each view, with something that it shows once the shop has been used. */
const VIEWS = {
  Stores: 'Jam',
  Timeline: 'cart.add',
  Renders: 'Line',
  Subscriptions: 'showTotal',
  Persisted: 'storelens:cart',
  Undo: 'more',
  Matches: 'standard',
}

let chromium: Chromium
let site: Site
let page: AppPage
let panel: Panel

beforeAll(async () => {
  site = await serveSite('test/browser/panel-site')
  chromium = await launchChromium()
  ;({ page, panel } = await openShopWithPanel(chromium, site))
  await page.evaluate(axe.source)
  await page.evaluate(`shop.cart.actions.add({ name: 'Jam', price: 6, qty: 1 })`)
  await totalBecomes(page, 10)
  await page.evaluate(
    `try { shop.cart.actions.refuse() } catch {}; shop.cart.actions.more(1); shop.bus.emit('toast', 'Hello')`,
  )
})
afterAll(async () => {
  await chromium?.close()
  await site?.close()
})

async function violations(): Promise<string[]> {
  const results = (await page.evaluate(
    `axe.run('storelens-panel', { resultTypes: ['violations'] })`,
  )) as axe.AxeResults
  expect(results.passes.map(({ id }) => id)).toContain('color-contrast')
  return results.violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
  )
}

/** Selects the last row of the view's list, by keyboard alone, so that its details show. */
async function selectByKeyboard(): Promise<void> {
  const listHasFocus = () =>
    page.evaluate(() =>
      document
        .querySelector('storelens-panel')!
        .shadowRoot!.activeElement?.matches(':not(.store-list) > .rows'),
    )
  for (let presses = 0; !(await listHasFocus()); presses++) {
    expect(presses, 'presses of Tab before a list').toBeLessThan(30)
    await page.keyboard.press('Tab')
  }
  await page.keyboard.press('End')
  await panel.find('.rows:focus [aria-selected=true]')
}

describe.each([
  { theme: 'light', width: 1300, height: 800 },
  { theme: 'dark', width: 1300, height: 800 },
  { theme: 'light', width: 400, height: 715 },
])('$theme and $width px wide', ({ theme, width, height }) => {
  beforeAll(async () => {
    await page.setViewport({ width, height })
    await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value: theme }])
    await panel.find(`.storelens[data-theme=${theme}]`)
  })

  test.each(Object.entries(VIEWS))(
    '%s is worked by keyboard, fits, and has no violation',
    async (view, shown) => {
      await panel.show(view)
      await panel.waitFor(shown)
      await selectByKeyboard()
      await panel.screenshot(`${view}-${theme}-${width}`)
      expect(await violations()).toEqual([])
      const overflow = await (
        await panel.find('.storelens')
      ).evaluate((root) => root.scrollWidth - root.clientWidth)
      expect(overflow).toBe(0)
    },
  )

  test('so have the log and the ranking of Renders', async () => {
    await panel.show('Renders')
    for (const mode of ['Log', 'Ranking']) {
      await panel.click('.segments button', mode)
      await selectByKeyboard()
      await panel.find('.details')
      expect(await violations()).toEqual([])
    }
    await panel.click('.segments button', 'Overview')
  })

  test('so have the settings, the form for an action and the sign for the past', async () => {
    await panel.show('Timeline')
    await (await panel.find('input[type=range]')).press('Home')
    await panel.waitFor('in the past')
    expect(await violations()).toEqual([])
    await panel.show('Stores')
    await panel.click('button', 'Run an action')
    await panel.click('button', 'Settings')
    await panel.screenshot(`settings-${theme}-${width}`)
    expect(await violations()).toEqual([])
    await page.keyboard.press('Escape')
    await panel.click('button', 'Run an action')
    await panel.click('button', 'Back to the present')
    await panel.waitForNo('in the past')
  })
})
