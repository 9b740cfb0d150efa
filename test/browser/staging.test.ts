import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { ElementHandle, HTTPRequest } from 'puppeteer-core'
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test } from 'vitest'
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

const FIXTURE = 'test/browser/fixtures/staging'
const POLL = { timeout: 20_000 }
const orderSource = readFileSync(`${FIXTURE}/order.ts`, 'utf8').split('\n')
const lineOf = (mark: string) => orderSource.findIndex((line) => line.endsWith(mark)) + 1

let chromium: Chromium
let site: Site
let page: AppPage
let panel: Panel

beforeAll(async () => {
  site = await serveSite(FIXTURE, { mode: 'production', sourcemap: true })
  chromium = await launchChromium()
})
afterEach(async () => {
  await page.evaluate('localStorage.clear()')
  await page.close()
  expect(page.errors).toEqual([])
})
afterAll(async () => {
  await chromium?.close()
  await site?.close()
})

async function open(view: string, prepare?: () => Promise<void>) {
  page = await chromium.open('about:blank')
  await page.setViewport({ width: 1366, height: 768 })
  await prepare?.()
  await page.goto(site.url)
  panel = await embeddedPanel(page)
  await panel.show(view)
}
const act = (code: string) => page.evaluate(`{ ${code}; undefined }`)
const rows = () => expect.poll(() => panel.texts('[aria-label=Timeline] .rows-body [role=row]'), POLL)

async function saveWithNote(note: string): Promise<string> {
  const downloads = mkdtempSync(join(tmpdir(), 'storelens-downloads-'))
  onTestFinished(() => rmSync(downloads, { recursive: true }))
  const session = await chromium.browser.target().createCDPSession()
  await session.send('Browser.setDownloadBehavior', { behavior: 'allow', downloadPath: downloads })
  await panel.click('button', 'Save a recording')
  await page.keyboard.type(note)
  await panel.screenshot('save')
  await panel.click('button', 'Download')
  return join(downloads, await until(() => readdirSync(downloads).find((name) => name.endsWith('.json'))))
}
const openFile = async (path: string) =>
  ((await panel.find('.head input[type=file]')) as ElementHandle<HTMLInputElement>).uploadFile(path)

test('a failed action has its stack in the source, whose whole file opens at the line', async () => {
  await open('Timeline')
  await page.click('#pay')
  await panel.click('.entry-action', 'pay')
  await panel.waitFor(`chargeCard order.ts:${lineOf('// thrown')} pay order.ts:${lineOf('// called')}`)
  await panel.screenshot('failed-action')

  await panel.click('.stack-frames .link', `order.ts:${lineOf('// called')}`)
  const marked = await panel.find('.source-lines [aria-current]', '// called')
  expect(await marked.isIntersectingViewport({ threshold: 0.5 })).toBe(true)
  await panel.screenshot('source')
  await page.keyboard.press('End')
  await panel.waitFor("'paid shipping'")
  await page.keyboard.press('Home')
  await panel.waitFor("import { createStore } from 'storelens'")
})

test('a tester’s recording opens by itself on the Overview, with the note, the browser, the address and the failure', async () => {
  await open('Renders')
  await page.type('[name=street]', 'Elm')
  await page.type('[name=password]', 'sesame-4711')
  await page.click('#pay')
  await panel.waitFor('.set')
  await panel.click('button', 'Pause')
  await panel.waitFor('Paused.')
  await act(`history.pushState(null, '', '/orders/sesame-4711/7?token=t0p#key')`)
  const file = await saveWithNote('Pay does nothing. <b>Twice</b>')
  expect(readFileSync(file, 'utf8')).not.toMatch(/sesame-4711|t0p/)

  await panel.click('button', 'Keep as baseline')
  await panel.waitFor('repeat your steps')
  await panel.click('.segments button', 'Ranking')
  await panel.show('Stores')
  await openFile(file)
  await panel.find('.segments [aria-pressed=true]', 'Overview')
  const shown = await panel.waitFor(
    'Pay does nothing. <b>Twice</b>',
    /orders\/.+\/7 Chrome \d+ on \w+ 1366 × 768/,
    '.set',
  )
  expect(shown).not.toMatch(/Paused|the baseline/)
  await panel.screenshot('opened-recording')
  await panel.click('.recording .link', '1 action failed')
  await panel.waitFor(`chargeCard order.ts:${lineOf('// thrown')}`)

  await panel.click('button', 'Close the recording')
  await panel.show('Renders')
  await panel.find('.segments [aria-pressed=true]', 'Ranking')
})

test('the keystrokes in each field are one row, which opens on a click and for a step in time', async () => {
  await open('Timeline')
  await page.type('[name=street]', 'Elm Rd')
  await page.keyboard.press('Backspace')
  await page.type('[name=city]', 'Bern')
  await act(`order.actions.addLine('Jam')`)
  const folded = [/7 keys .*"Elm R"/, /4 keys .*"Bern"/, /addLine/].map((row) => expect.stringMatching(row))
  await rows().toEqual(folded)
  await panel.screenshot('keystrokes')
  await panel.click('.link', '4 keys')
  await rows().toHaveLength(6)
  await panel.click('.link', 'Fold 4 keys')
  await rows().toEqual(folded)
  for (let steps = 0; steps < 2; steps++) await panel.click('button', 'Step back')
  await panel.find('[role=row][aria-selected=true]', '"Ber"')
})

test('while the maps are on their way, the view says that lines may change', async () => {
  const held: HTTPRequest[] = []
  let isHolding = true
  await open('Renders', async () => {
    await page.setRequestInterception(true)
    page.on('request', (request) =>
      isHolding && request.url().endsWith('.map') ? held.push(request) : request.continue(),
    )
  })
  await page.type('[name=street]', 'E')
  await panel.waitFor('Reading source maps')
  isHolding = false
  for (const request of held) await request.continue()
  await panel.waitForNo('Reading source maps')
  await panel.waitFor('AddressLabel')
})

test.each(['native', 'trapping'])(
  'the panel stays usable when a jump opens a %s modal dialog',
  async (kind) => {
    await open('Timeline')
    await act(`for (let n = 0; n < 40; n++) order.actions.addLine('Jam')`)
    await act(`order.set('dialog', '${kind}')`)
    await page.locator('#root ::-p-text(Done)').click()
    await panel.waitFor('42 entries')
    await panel.click('button', 'Step back')
    await page.waitForSelector('#root ::-p-text(Done)', { visible: true })
    await panel.find('[role=row][aria-selected=true]', kind)
    await panel.screenshot(`above-${kind}-dialog`)

    // The focus is still on the button, so the keyboard goes on stepping.
    await page.keyboard.press('Enter')
    await page.waitForSelector('#root ::-p-text(Done)', { hidden: true })
    await panel.click('button', 'Step forward')
    await page.waitForSelector('#root ::-p-text(Done)', { visible: true })
    await panel.click('input[type=search]')
    await page.keyboard.type('dialog')
    await rows().toHaveLength(2)
    await panel.click('button', 'Back to the present')
    await page.waitForSelector('#root ::-p-text(Done)', { hidden: true })
    await page.waitForSelector('body > storelens-panel')
    await panel.waitForNo('in the past')
  },
)

test('the page makes room for the dock on either side, and takes it back', async () => {
  await open('Stores')
  const isReachable = (selector: string) =>
    page.$eval(selector, (element) => {
      element.scrollIntoView({ block: 'nearest' })
      const { x, y, width, height } = element.getBoundingClientRect()
      return document.elementFromPoint(x + width / 2, y + height / 2) === element
    })
  const width = () => page.$eval('html', (html) => html.getBoundingClientRect().width)
  const whole = await width()
  expect(await isReachable('#last')).toBe(true)
  await panel.click('button', 'Dock to the side')
  expect(await isReachable('#pay')).toBe(true)
  await panel.click('button', 'Close Storelens')
  expect(await width()).toBe(whole)
})

test('a double click on Clear only asks', async () => {
  await open('Persisted')
  await act(`order.set('remark', 'Ring twice')`)
  await panel.waitFor('Ring twice', 'saved')
  await (await panel.find('button', 'Clear')).click({ count: 2 })
  await panel.waitFor('Remove this key and its backups from sessionStorage?')
  await panel.screenshot('confirm')
  await panel.click('button', 'Cancel')
  await panel.waitForNo('Remove this key')
  expect(await page.evaluate(`sessionStorage.getItem('storelens:order')`)).toContain('Ring twice')
})

test('a subscriber has its real name and its last wake, and a filter by path finds the readers of its parents', async () => {
  await open('Subscriptions')
  await page.type('[name=city]', 'B')
  await (await panel.find('input[type=search]')).type('address.city')
  const subscribers = () => panel.texts('[aria-label=Subscriptions] .rows-body .strong')
  await expect.poll(async () => (await subscribers()).sort(), POLL).toEqual(['AddressFields', 'AddressLabel'])
  await panel.click('[role=row] .strong', 'AddressLabel')
  await panel.waitFor(/Last woken By order\.set Changed address\.city At \d\d:\d\d/)
  await panel.screenshot('subscriber')
  await panel.click('.details .link', 'address.city')
  await panel.waitFor(/Read by.*AddressLabel/)
})

test('the sign for the past names the stores that are there, and a row that the present lacks is not edited', async () => {
  await open('Timeline')
  await act(`order.actions.addLine('Jam'); user.set('name', 'Bob'); order.actions.dropLine()`)
  await panel.click('.entry-action', 'addLine')
  await panel.click('.details button', 'Jump here')
  await panel.waitFor('The app is in the past')
  await act(`user.set('name', 'Eve')`)
  await panel.waitFor('order is in the past, just after order.addLine (1 change ago). In the present: user.')
  expect(await panel.texts('.entry-future .entry-action')).toEqual(['dropLine'])

  await panel.show('Stores')
  await (await panel.find('input[type=search]')).type('Jam')
  await panel.click('.link', 'lines[1].name')
  await (await panel.find('[role=tree]')).press('F2')
  await panel.find('.value-editor:not([readonly]):focus')
  await page.keyboard.type('Honey\n')
  await panel.find('[role=alert]', 'present')
  await panel.screenshot('past')
  await panel.click('button', 'Back to the present')
  await panel.waitForNo('is in the past')
  expect(await page.evaluate('order.getState().lines')).toEqual([{ name: 'Tea', count: 1 }])
})

test('a match shows its line and its result', async () => {
  await open('Matches')
  await act(`order.actions.addLine('Jam'); order.actions.addLine('Rye')`)
  await panel.waitFor(/many matched Called main\.tsx:\d+ Result "free shipping"/)
})

test('a stored size is in characters, and a redact rule that matches nothing is named', async () => {
  await open('Persisted')
  await act(`order.set('remark', '茶'.repeat(3000))`)
  await panel.waitFor(/sessionStorage, 3,0\d\d characters/, 'matched nothing so far: form.card')
  await panel.click('button', 'Hide this warning')
  await panel.waitForNo('form.card')
})

test('the app’s context shows under its provider’s real name in Stores, the Timeline and Subscriptions', async () => {
  await open('Stores')
  await panel.click('.store-line', 'Prices')
  await panel.waitFor('Provided by Prices', 'code "EUR"')
  await page.click('#currency')
  await panel.waitFor('code "CHF"')
  await panel.show('Timeline')
  await rows().toEqual([expect.stringMatching(/Prices.* code/)])
  await panel.show('Subscriptions')
  await panel.waitFor(/PriceTag component Prices/)
})

test('the log’s limit can be raised, and stays so after a reload', async () => {
  await open('Timeline')
  const flood = () => act(`for (let n = 1; n <= 600; n++) user.set('name', 'Ada ' + n)`)
  await flood()
  await panel.waitFor('100 earlier entries left out')
  await panel.click('button', 'Settings')
  await (await panel.find('.popover select')).select('2000')
  await page.reload()
  panel = await embeddedPanel(page)
  await panel.waitFor('No actions yet')
  await flood()
  await panel.waitFor('600 entries')
})
