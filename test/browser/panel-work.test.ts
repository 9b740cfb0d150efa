import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { ElementHandle } from 'puppeteer-core'
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest'
import {
  embeddedPanel,
  launchChromium,
  serveSite,
  until,
  type AppPage,
  type Chromium,
  type Panel,
  type Site,
} from './harness/index.ts'
import { openShopWithPanel, pressTogether, retype, STRICT_POLICY, totalBecomes } from './panel-site/driver.ts'

const downloads = mkdtempSync(join(tmpdir(), 'storelens-downloads-'))
let chromium: Chromium
let site: Site
let page: AppPage
let panel: Panel

beforeAll(async () => {
  site = await serveSite('test/browser/panel-site', { headers: () => STRICT_POLICY })
  chromium = await launchChromium()
})
afterEach(async () => {
  const problems = [...page.errors, ...((await page.evaluate('violations')) as string[])]
  await page.close()
  expect(problems).toEqual([])
})
afterAll(async () => {
  await chromium?.close()
  await site?.close()
  rmSync(downloads, { recursive: true })
})

async function open(query?: string) {
  ;({ page, panel } = await openShopWithPanel(chromium, site, query))
}
const act = (code: string) =>
  page.evaluate(`{ const { cart, session, bus, channel, stage, pay } = shop; ${code}; undefined }`)
const ADD_JAM = `cart.actions.add({ name: 'Jam', price: 6, qty: 1 })`
const row = (text: string) => panel.click('[role=row] .entry-action', text)
const treeRow = (text: string) => panel.click('[role=treeitem] > .clip', text)
const expand = async (text: string) =>
  (await (await panel.find('[role=treeitem]', text)).$('.twisty'))!.click()

test('Stores marks what changed, and says who wrote a path and who reads it', async () => {
  await open()
  await act('cart.actions.more(0)')
  await panel.find('.changed', 'qty: 2')
  await expand('name: "Tea"')
  await panel.find('[aria-level="3"].changed', 'qty')
  expect(await panel.texts('.changed')).toHaveLength(1)

  await panel.click('[aria-level="3"] .value-key', 'qty')
  await panel.waitFor(/Written by \(1\) cart\.more/, /Read by.*Line/, /Read by.*showTotal effect/)
  await panel.screenshot('stores')
  await panel.click('.link', 'cart.more')
  await panel.find('[role=tab][aria-selected=true]', 'Timeline')
  await panel.find('.patch', 'items[0].qty 1 → 2')
  await pressTogether(page, 'Alt', 'ArrowLeft')
  await panel.find('[role=treeitem][aria-selected=true]', 'qty')
})

test('a computed value shows what it reads and how often it ran, also one that nothing reads', async () => {
  await open()
  await act('cart.actions.more(0)')
  await panel.waitFor(/total 8 computed, 2 runs/, /neverRead "1 lines" computed, 1 run/)
  await treeRow('total')
  await panel.waitFor(/Reads \(ran 2 times\) cart\.items/, /Read by.*Total/)
})

test('any value shows as what it is, and a large one opens a page at a time', async () => {
  await open()
  await panel.click('[role=row]', 'session')
  await panel.waitFor(
    'Date(1970-01-01T00:00:00.000Z)',
    '"daily" => 10n',
    '"<img src=x onerror=alert(1)>"',
    'token ‹redacted›',
  )
  await panel.screenshot('values')
  for (const text of [
    'loop {name',
    'roles',
    'limits',
    'log (25,000)',
    '[20,000 … 24,999]',
    '[20,100 … 20,199]',
  ])
    await expand(text)
  await panel.waitFor('"line 20100"')
  expect((await panel.texts('[role=treeitem]')).length).toBeLessThan(40)

  await treeRow('user')
  await page.keyboard.press('End')
  await page.keyboard.press('ArrowRight')
  await page.keyboard.press('End')
  await page.keyboard.press('ArrowRight')
  await panel.waitFor('[200,000 … 240,006]')
  await until(async () => {
    await page.keyboard.press('End')
    return (await panel.texts('.value-line')).join('').endsWith('the end')
  })
})

test('search finds a value deep in the state and in the log, and leads to it', async () => {
  await open()
  await act(
    `cart.actions.add({ name: 'Jam', price: 6, qty: 1, from: { farm: { near: { town: 'Zermatt' } } } }); cart.actions.more(0)`,
  )
  await panel.click('[role=tab]', 'Stores')
  await page.keyboard.press('/')
  await page.keyboard.type('line 24321')
  await panel.click('.link', 'log[24321].text')
  await panel.find('[role=treeitem][aria-selected=true]', '"line 24321"')

  await pressTogether(page, 'Alt', 'Digit2')
  await panel.waitFor('cart.more')
  await page.keyboard.press('/')
  await page.keyboard.type('zermatt')
  await panel.waitForNo('cart.more')
  await panel.waitFor('cart.add')
})

test('a link leads to its path through a long object, and through a row that was closed', async () => {
  await open()
  await act(
    `cart.setState({ byId: Object.fromEntries(Array.from({ length: 300 }, (_, n) => ['k' + n, { n }])) })`,
  )
  await panel.waitFor('byId')
  await expand('byId')
  await panel.waitFor('[200 … 299]')
  await expand('byId')
  await act(`cart.set('byId.k250.n', -1)`)
  await panel.show('Timeline')
  await panel.click('.link', 'byId.k250.n')
  await panel.find('[role=treeitem][aria-selected=true]', 'n -1')
  await page.keyboard.press('ArrowUp')
  await page.keyboard.press('ArrowUp')
  await panel.find('[role=treeitem][aria-selected=true]', 'k249')
})

test('the list can be held still while the app goes on', async () => {
  await open()
  await panel.show('Timeline')
  await act('cart.actions.more(0)')
  await panel.waitFor('1 entry')
  await panel.click('button', 'Hold the list still')
  await act(ADD_JAM)
  await panel.waitFor('2 entries')
  expect(await panel.texts('.entry-action')).toEqual(['more'])
  await panel.click('button', 'Hold the list still')
  await panel.waitFor('cart.add')
})

test('a value is edited by keyboard, and text that does not parse changes nothing', async () => {
  await open()
  await expand('name: "Tea"')
  await panel.click('[aria-level="3"] .value-key', 'qty')
  await page.keyboard.press('Enter')
  await panel.find('.value-editor:read-write:focus')
  await retype(page, 'alert(1)')
  await page.keyboard.press('Enter')
  await panel.waitFor('code is not run')
  expect(await page.evaluate('shop.cart.getState().items[0].qty')).toBe(1)
  await retype(page, '5')
  await page.keyboard.press('Enter')
  await totalBecomes(page, 20)

  await page.keyboard.press('ArrowLeft')
  await panel.waitFor('qty: 5')
  await page.keyboard.press('F2')
  const editor = await panel.find('.value-editor:read-write:focus')
  expect(await editor.evaluate((input) => (input as HTMLInputElement).value)).toBe(
    '{"name": "Tea", "price": 4, "qty": 5}',
  )
  expect(await page.evaluate('keysHeard')).toEqual([])
})

test('an action runs with typed arguments, and its failure is shown', async () => {
  await open()
  await panel.click('button', 'Run an action')
  await panel.click('input', 'Arguments')
  await page.keyboard.type(`{ name: 'Jam', price: 6, qty: 2, at: new Date(5) }\n`)
  await totalBecomes(page, 16)
  expect(await page.evaluate('shop.cart.getState().items[1].at.getTime()')).toBe(5)
  await (await panel.find('form select')).select('refuse')
  await panel.click('button[type=submit]')
  await panel.waitFor('The card was declined')
  await panel.screenshot('action')
})

test('a value and its path are copied in full', async () => {
  await open()
  await chromium.browser.defaultBrowserContext().overridePermissions(site.url, ['clipboard-read'])
  await panel.click('[role=row]', 'session')
  await treeRow('log')
  await pressTogether(page, 'Control', 'c')
  await panel.waitFor('Copied the value')
  expect(
    await page.evaluate(
      'navigator.clipboard.readText().then((text) => text === JSON.stringify(shop.session.getState().log, null, 2))',
    ),
  ).toBe(true)
  await panel.click('button', 'Copy path')
  await panel.waitFor('Copied the path')
  expect(await page.evaluate('navigator.clipboard.readText()')).toBe('log')
})

test('the Timeline shows pending and failed actions, origins, events, messages and staged changes', async () => {
  await open()
  await panel.show('Timeline')
  await act(`${ADD_JAM}; cart.actions.checkout(); try { cart.actions.refuse() } catch {}`)
  await panel.waitFor(/pending cart\.checkout/, /failed cart\.refuse Error: The card was declined/)
  await act(
    `pay(); bus.emit('toast', 'Thanks'); channel().post('hello', 1); stage().actions.more(0); shop.steps.undo()`,
  )
  await panel.waitForNo('pending')
  await panel.waitFor(
    /event bus\.toast ?\("Thanks"\)/,
    /tabs\.hello/,
    /cart \(staged\)\.more/,
    /undo cart\./,
    /cart\.checkout note.* \d+(\.\d)? m?s/,
  )
  await row('add')
  await panel.waitFor('1 added at index 1', 'Arguments', 'Duration')
  await panel.screenshot('timeline')
})

test('time travel by click, arrow keys and slider moves all stores, and one click comes back', async () => {
  await open()
  await act(`cart.actions.more(0); session.set('user', 'bob'); ${ADD_JAM}; cart.actions.more(1)`)
  await panel.show('Timeline')
  await row('more')
  await panel.click('[aria-selected=true] button', 'Jump here')
  await totalBecomes(page, 8)
  await panel.waitFor('The app is in the past, just after cart.more (3 changes ago)')
  expect(await page.evaluate('shop.session.getState().user')).toBe('ada')
  await panel.screenshot('travel')

  await page.keyboard.press('ArrowRight')
  await page.keyboard.press('ArrowRight')
  await totalBecomes(page, 14)
  expect(await page.evaluate('shop.session.getState().user')).toBe('bob')
  await (await panel.find('input[type=range]')).press('Home')
  await totalBecomes(page, 4)
  await panel.waitFor('at the start of the log (4 changes ago)')

  await panel.click('button', 'Back to the present')
  await totalBecomes(page, 20)
  await panel.waitForNo('in the past')
})

test('closing the panel brings the app back from the past', async () => {
  await open()
  await act('cart.actions.more(0); cart.actions.more(0)')
  await panel.show('Timeline')
  await panel.waitFor('2 entries')
  await panel.click('button', 'Step back')
  await totalBecomes(page, 8)
  await panel.click('button', 'Close Storelens')
  await totalBecomes(page, 12)
})

test('Subscriptions lists components and effects with their paths and wakes', async () => {
  await open()
  await act(ADD_JAM)
  await totalBecomes(page, 10)
  await act('cart.actions.more(1); cart.actions.more(1)')
  await panel.show('Subscriptions')
  await panel.waitFor(
    /Line.{0,8} component cart\.items\[1\] 2/,
    /Line.{0,8} component cart\.items\[0\] 0/,
    /showTotal effect \S*total \(computed\) 3/,
  )
  await panel.click('[role=row] .strong', 'Total')
  await panel.screenshot('subscriptions')
})

test('under readOnly the panel offers no way to change the app', async () => {
  await open('readOnly')
  await act('cart.actions.more(0); cart.actions.more(0)')
  await panel.waitFor('read-only')
  await panel.find('button:disabled', 'Run an action')
  await panel.show('Timeline')
  await row('more')
  await panel.find('input[type=range]:disabled')
  expect(await panel.texts('[aria-label="Jump here"]')).toEqual([])
})

test('the log and the call stacks are kept across a reload, when asked for', async () => {
  await open()
  await panel.show('Timeline')
  await panel.click('button', 'Settings')
  await panel.click('label', 'Keep the log')
  await panel.click('label', 'Keep the call stack')
  await panel.screenshot('settings')
  await act(`(function beforeReload() { ${ADD_JAM} })()`)
  await panel.waitFor('cart.add')

  await page.reload()
  panel = await embeddedPanel(page)
  await panel.waitFor('The page loaded again')
  await act('(function afterReload() { cart.actions.more(0) })()')
  await panel.waitFor(/cart\.add.*The page loaded again.*cart\.more/)
  await row('more')
  await panel.find('.entry-stack', 'afterReload')
  await row('add')
  await panel.find('.entry-stack', 'beforeReload')
  await panel.click('button', 'Clear the log')
  await panel.waitFor('No actions yet')
})

test('a saved recording opens with every view, holds no secret, and outlasts a file that cannot be read', async () => {
  await open()
  await act(`${ADD_JAM}; cart.actions.more(1); session.set('user', 'sesame-4711')`)
  await panel.show('Timeline')
  await panel.waitFor('session.set')
  await (
    await chromium.browser.target().createCDPSession()
  ).send('Browser.setDownloadBehavior', { behavior: 'allow', downloadPath: downloads })
  await panel.click('button', 'Save a recording')
  await panel.click('button', 'Download')
  const saved = join(
    downloads,
    await until(() => readdirSync(downloads).find((name) => name.endsWith('.json'))),
  )
  const text = readFileSync(saved, 'utf8')
  expect(text).not.toContain('sesame')
  expect(text).toContain('line 24999')

  await page.close()
  await open()
  const picker = (await panel.find('input[type=file]')) as ElementHandle<HTMLInputElement>
  await picker.uploadFile(saved)
  await panel.waitFor('Recording storelens-')
  await panel.show('Timeline')
  writeFileSync(join(downloads, 'cut.json'), text.slice(0, 5000))
  await picker.uploadFile(join(downloads, 'cut.json'))
  await panel.waitFor('cut.json cannot be opened: it is cut off', 'cart.add')
  await row('more')
  await panel.screenshot('recording')

  const expected = {
    Stores: 'Jam',
    Renders: 'Line',
    Subscriptions: 'showTotal',
    Persisted: 'storelens:cart',
    Undo: 'more',
    Matches: 'standard',
  }
  for (const [tab, shown] of Object.entries(expected)) {
    await panel.show(tab)
    await panel.waitFor(shown)
  }
  await panel.click('button', 'Close the recording')
  await panel.show('Timeline')
  await panel.waitFor('No actions yet')
})
