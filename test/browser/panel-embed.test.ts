import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest'
import {
  embeddedPanel,
  launchChromium,
  serveSite,
  until,
  type AppPage,
  type Chromium,
  type Site,
} from './harness/index.ts'
import { openShop, pressTogether, STRICT_POLICY } from './panel-site/driver.ts'

let chromium: Chromium
let page: AppPage

beforeAll(async () => void (chromium = await launchChromium()))
afterAll(() => chromium?.close())
afterEach(async () => {
  const problems = [...page.errors, ...((await page.evaluate('violations')) as string[])]
  await page.close()
  expect(problems).toEqual([])
})

const inPanel = (selector: string) => `storelens-panel >>> ${selector}`
const boxOfDock = async () => (await (await page.waitForSelector(inPanel('.dock')))!.boundingBox())!

describe.each([
  { react: 19, mode: 'production' },
  { react: 18, mode: 'development' },
] as const)('on React $react, in a $mode build, under a strict policy with Trusted Types', (build) => {
  let site: Site
  beforeAll(
    async () =>
      void (site = await serveSite('test/browser/panel-site', { ...build, headers: () => STRICT_POLICY })),
  )
  afterAll(() => site?.close())

  test('the panel’s code loads only when the launcher is used, and the log from before is there', async () => {
    page = await openShop(chromium, site)
    const loadedDock = () =>
      page.evaluate(() =>
        performance.getEntriesByType('resource').some(({ name }) => name.includes('/dock-')),
      )
    await page.evaluate('shop.cart.actions.more(0)')
    const launcher = await page.waitForSelector(inPanel('.launcher'))
    expect(await loadedDock()).toBe(false)
    await launcher!.click()
    const panel = await embeddedPanel(page)
    expect(await loadedDock()).toBe(true)
    expect(await panel.texts('h1, [role=tab]')).toEqual([
      'Storelens',
      'Stores',
      'Timeline',
      'Renders',
      'Subscriptions',
      'Persisted',
      'Undo',
      'Matches',
    ])
    await page.keyboard.press('ArrowRight')
    await panel.waitFor('cart.more')
  })

  test('the shortcut opens and closes it, and its side, size and view are remembered', async () => {
    page = await openShop(chromium, site)
    await page.waitForSelector(inPanel('.launcher'))
    await pressTogether(page, 'Alt', 'Shift', 'KeyS')
    const panel = await embeddedPanel(page)
    await panel.show('Undo')
    await panel.click('button', 'Dock to the side')
    const { x } = await boxOfDock()
    await page.mouse.move(x, 300)
    await page.mouse.down()
    await page.mouse.move(600, 300)
    await page.mouse.up()
    await until(async () => Math.round((await boxOfDock()).x) === 600)

    await page.reload()
    await (await embeddedPanel(page)).find('[role=tab][aria-selected=true]', 'Undo')
    const { x: left, y: top } = await boxOfDock()
    expect([Math.round(left), top]).toEqual([600, 0])
    await pressTogether(page, 'Alt', 'Shift', 'KeyS')
    await page.waitForSelector(inPanel('.launcher'), { visible: true })
    expect(await page.$(inPanel('.dock'))).toBeNull()
  })

  test('it takes none of the app’s styles, and gives it none', async () => {
    const looks = async (query: string) => {
      page = await openShop(chromium, site, query)
      await (await embeddedPanel(page)).waitFor('neverRead')
      return page.$$eval(inPanel(':is(.dock, h1, [role=tab], input)'), (elements) =>
        elements.map((element) => {
          const { color, font, letterSpacing, textTransform, direction } = getComputedStyle(element)
          return {
            color,
            font,
            letterSpacing,
            textTransform,
            direction,
            ...element.getBoundingClientRect().toJSON(),
          }
        }),
      )
    }
    const plain = await looks('open')
    // The panel has a rule that would position this button.
    expect(await page.$eval('button.row', (button) => getComputedStyle(button).position)).toBe('static')
    await page.close()
    expect(plain.length).toBeGreaterThan(8)
    expect(await looks('open&hostile')).toEqual(plain)
  })

  test('it shows none of its own renders or stores, and unmounting it leaves nothing', async () => {
    page = await openShop(chromium, site, 'open')
    const panel = await embeddedPanel(page)
    await panel.waitFor('neverRead')
    expect(await panel.texts('.store-list [role=row]')).toEqual(['cart', 'session'])
    for (const tab of ['Timeline', 'Subscriptions', 'Renders']) await panel.show(tab)
    await panel.click('.segments button', 'Log')
    await page.evaluate('shop.cart.actions.more(0)')
    await panel.waitFor('cart.more')
    expect(await panel.texts('[role=grid] [aria-selected]')).toHaveLength(2)

    await page.click('button.row')
    await page.waitForSelector('storelens-panel', { hidden: true })
    await pressTogether(page, 'Alt', 'Shift', 'KeyS')
    expect(await page.$$('storelens-panel')).toEqual([])
  })
})
