import { readFileSync } from 'node:fs'
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { embeddedPanel, launchChromium, serveSite, until } from './harness/index.ts'

const FIXTURES = 'test/browser/fixtures/adapters'
let site, chromium
const pages = []

beforeAll(async () => {
  site = await serveSite(FIXTURES)
  chromium = await launchChromium({ extension: true })
})
afterEach(async () => {
  for (const page of pages.splice(0)) {
    await page.evaluate(() => localStorage.clear())
    await page.close()
  }
})
afterAll(() => Promise.all([chromium?.close(), site?.close()]))

async function open(app, browser = chromium, { url } = site) {
  const page = await browser.open(`${url}?app=${app}`)
  pages.push(page)
  await page.waitForSelector('h1')
  return page
}
/** The panel remembers its view from the last test. */
async function openPanel(page) {
  const panel = await chromium.openPanel(page)
  await panel.show('Stores')
  return panel
}
const textOf = (page, selector) => page.$eval(selector, (element) => element.textContent)
const shows = (page, selector, text) =>
  expect.poll(() => textOf(page, selector), { timeout: 20_000 }).toBe(text)
const press = (page, selector) => page.$eval(selector, (button) => button.click())
const rowsOf = (panel, grid) => panel.texts(`[role=grid][aria-label="${grid}"] [role=rowgroup] [role=row]`)

async function shop(page, kind) {
  await press(page, '#add')
  await shows(page, '#items', `${kind}: milk`)
  await press(page, '#add')
  await shows(page, '#items', `${kind}: milk eggs`)
  await press(page, '#write')
  await shows(page, '#note', 'ring twice')
}

async function runAction(panel, name, args) {
  await panel.click('button', 'Run an action')
  for (const [label, text] of [
    ['Action', name],
    ['Arguments', args],
  ]) {
    const field = await panel.find(`input[aria-label=${label}]`)
    await field.evaluate((input) => input.select())
    await field.type(text)
  }
  await panel.window.keyboard.press('Enter')
}

const zustand = {
  library: 'zustand',
  store: 'shop',
  kind: 'Map',
  added: /cart\/add.*cart\.items\.milk/,
  typed: ['add', '"tea"'],
}
const redux = { library: 'redux', store: 'redux', typed: ['cart/add', '"tea"'] }
const APPS = [
  { ...zustand, app: 'zustand4' },
  { ...zustand, app: 'zustand5' },
  { ...redux, app: 'toolkit', kind: 'Array', added: /cart\/add.*milk.*cart\.items/ },
  { ...redux, app: 'redux', kind: 'Map', added: /cart\/add.*cart\.items\.milk/ },
  {
    app: 'jotai',
    library: 'jotai',
    store: 'shop',
    kind: 'Map',
    added: /shop - .* milk/,
    typed: ['set', 'new Map([["milk", 1], ["eggs", 1], ["tea", 1]])'],
  },
  { app: 'jotai&all', library: 'jotai', store: 'shop', kind: 'Map', added: /items.*milk/ },
  {
    app: 'valtio',
    library: 'valtio',
    store: 'shop',
    kind: 'Map',
    added: /set:cart.*cart\.items\.milk/,
    typed: ['assign', '{ note: "tea" }'],
  },
]

test.each(APPS)(
  '$app is listed, fills the Timeline, jumps, runs an action and resets',
  async ({ app, library, store, kind, added, typed }) => {
    const page = await open(app)
    await shop(page, kind)
    const panel = await openPanel(page)
    await panel.find('[role=grid][aria-label=Stores] [role=row]', `${store} ${library}`)

    await panel.show('Timeline')
    await panel.waitFor(added)
    const row = (await rowsOf(panel, 'Timeline')).find((text) => added.test(text))
    await panel.click('[role=rowgroup] [role=row]', row)
    await panel.window.keyboard.press('Enter')
    await shows(page, '#items', `${kind}: milk`)
    await panel.click('button', 'Back to the present')
    await shows(page, '#items', `${kind}: milk eggs`)
    expect(await textOf(page, '#note')).toBe('ring twice')

    await panel.show('Stores')
    if (typed) {
      await runAction(panel, ...typed)
      await (library === 'valtio'
        ? shows(page, '#note', 'tea')
        : shows(page, '#items', `${kind}: milk eggs tea`))
    }
    await panel.click('button', `Reset ${store}`)
    await panel.click('.notice button', 'Reset')
    await shows(page, '#items', `${kind}:`)
    expect(page.errors).toEqual([])
  },
)

test.each(['zustand4', 'zustand5'])(
  "%s's named stores are listed apart and jump with the rest",
  async (app) => {
    const page = await open(app)
    const panel = await openPanel(page)
    await shop(page, 'Map')
    await panel.waitFor('stats/clicks', 'stats/visits')
    await panel.show('Timeline')
    await panel.click('[role=rowgroup] [role=row]', 'clicks/click')
    await panel.window.keyboard.press('Enter')
    await shows(page, '#stats', '1 0')
    await shows(page, '#items', 'Map:')
    expect(await page.evaluate(() => localStorage['shop-storage'])).toContain('ring twice')
  },
)

test('the actions of thunks and of RTK Query are in the Timeline, with their stacks', async () => {
  const page = await open('toolkit')
  await shop(page, 'Array')
  const panel = await openPanel(page)
  await panel.show('Timeline')
  await panel.waitFor(
    'api/executeQuery/pending',
    'api/executeQuery/fulfilled',
    'note/write/pending',
    'note/write/fulfilled',
  )
  await panel.click('[role=rowgroup] [role=row]', 'cart/add')
  await panel.waitFor(/onClick.*shop-/)
  await panel.screenshot('adapters-timeline')
})

test.each([
  ['zustand4', 'shop', true],
  ['zustand5', 'shop', true],
  ['redux', 'redux', true],
  ['toolkit', 'redux', false],
])(
  'in %s, Renders and Subscriptions lead from the action to the component',
  async (app, store, hasHeader) => {
    const page = await open(app)
    const panel = await openPanel(page)
    await panel.show('Subscriptions')
    await panel.waitFor(`Items component ${store}.cart.items 0`)
    await shop(page, app === 'toolkit' ? 'Array' : 'Map')
    await panel.waitFor(`Items component ${store}.cart.items 2`)
    if (app === 'toolkit') await panel.waitFor('Sorted component redux.cart (or part of it)')
    await panel.screenshot(`adapters-subscriptions-${app}`)

    await panel.show('Renders')
    await panel.click('.segments button', 'Log')
    await panel.waitFor(/Note\)? \S+write\S* changed note/)
    const items = (await rowsOf(panel, 'Renders')).filter((row) => /Items.*cart\/add/.test(row))
    expect(items).toHaveLength(2)
    for (const row of items) expect(row).toMatch(/changed cart\.items/)
    expect(items.join()).not.toContain('cart.changes')
    if (hasHeader) {
      await panel.click('[role=grid][aria-label=Renders] [role=row]', `Header ${store}.cart/add`)
      await panel.waitFor(/whole store/)
    } else await panel.waitFor(/Sorted \S+ changed one of cart\.items, cart\.changes/)
    await panel.screenshot(`adapters-renders-${app}`)
  },
)

test("zustand's persist shows in Persisted, and zundo in Undo, where a click moves the app", async () => {
  const page = await open('zustand5')
  await shop(page, 'Map')
  const panel = await openPanel(page)
  await panel.show('Persisted')
  await panel.waitFor('shop-storage', 'localStorage', 'ring twice')
  await panel.screenshot('adapters-persisted')
  await panel.show('Undo')
  await panel.waitFor('stats/clicks')
  await panel.screenshot('adapters-undo')
  await panel.click('[role=rowgroup] [role=row]', 'count')
  await shows(page, '#stats', '1 0')
})

test('the switch turns the stand-in off, and on again', async () => {
  const page = await open('redux')
  const panel = await openPanel(page)
  const answers = () => page.evaluate(() => typeof window.__REDUX_DEVTOOLS_EXTENSION__)
  for (const type of ['undefined', 'function']) {
    if (!(await panel.texts('[role=dialog]')).length) await panel.click('button', 'Settings')
    await panel.click('label', 'Answer in place of Redux DevTools')
    await panel.waitFor('Reload the page')
    await page.reload()
    await page.waitForSelector('h1')
    expect(await answers()).toBe(type)
    await panel.waitForNo('Reload the page for')
  }
  await panel.waitFor('redux redux')
  expect(page.errors).toEqual([])
})

test('the app comes back to the present when the extension is removed during time travel', async () => {
  const doomed = await launchChromium({ extension: true })
  onTestFinished(doomed.close)
  const page = await doomed.open(`${site.url}?app=redux`)
  await page.waitForSelector('h1')
  await shop(page, 'Map')
  const panel = await doomed.openPanel(page)
  await panel.show('Timeline')
  await panel.click('[role=rowgroup] [role=row]', 'cart/add')
  await panel.window.keyboard.press('Enter')
  await shows(page, '#items', 'Map: milk')
  await doomed.browser.uninstallExtension(new URL(panel.frame.url()).host)
  await shows(page, '#items', 'Map: milk eggs')
  expect(page.errors).toEqual([])
})

describe('without the extension', () => {
  let plain
  beforeAll(async () => void (plain = await launchChromium()))
  afterAll(() => plain?.close())

  async function behaviour(app, kind, browser, withPanel) {
    const page = await open(app, browser)
    if (withPanel) await (await openPanel(page)).waitFor('Run an action')
    await shop(page, kind)
    const facts = await page.evaluate(async () => {
      // Longer than any delay of the devtools, so that a render that they caused would be counted.
      await new Promise((resolve) => setTimeout(resolve, 500))
      const spell = (_, value) => (value?.entries && !Array.isArray(value) ? [...value.entries()] : value)
      const stored = { ...localStorage }
      localStorage.clear()
      return { runs: window.runs, state: JSON.stringify(window.readState(), spell), stored }
    })
    return { ...facts, errors: page.errors }
  }

  test.each(APPS)(
    '$app has the same states, runs and errors as with it, the panel closed or open',
    async ({ app, kind }) => {
      const without = await behaviour(app, kind, plain)
      expect(without.runs.Items).toBeGreaterThanOrEqual(3)
      expect(await behaviour(app, kind, chromium)).toEqual(without)
      expect(await behaviour(app, kind, chromium, true)).toEqual(without)
    },
  )

  test('inspect shows a store with no middleware in the embedded panel of a minified build', async () => {
    const staging = await serveSite(FIXTURES, { mode: 'production' })
    const page = await open('staging', plain, staging)
    try {
      const panel = await embeddedPanel(page)
      await panel.waitFor('shop zustand')
      for (const items of ['milk', 'milk eggs']) {
        await press(page, '#add')
        await shows(page, '#items', `Map: ${items}`)
      }
      await panel.show('Renders')
      await panel.click('.segments button', 'Log')
      await panel.waitFor('Items shop.setState changed cart.items.eggs')
      await panel.show('Timeline')
      await panel.click('button', 'Step back')
      await shows(page, '#items', 'Map: milk')
    } finally {
      await staging.close()
    }
  })
})

describe('beside the page script of the real Redux DevTools', () => {
  const script = readFileSync(
    'node_modules/electron-devtools-vendor/extensions/redux-devtools/page.bundle.js',
    'utf8',
  )
  const run = `window.oursCameFirst = '__REDUX_DEVTOOLS_EXTENSION__' in window; ${script}`
  const ORDERS = {
    first: run,
    // The app's modules run just after this event.
    second: `document.addEventListener('readystatechange', () => { ${run}\n}, { once: true })`,
  }

  test.each([
    ['first', 'toolkit'],
    ['second', 'toolkit'],
    ['first', 'zustand5'],
    ['second', 'zustand5'],
  ])('loaded %s, it still hears %s and moves it, and so do we', async (order, app) => {
    const page = await chromium.open('about:blank')
    pages.push(page)
    await page.evaluateOnNewDocument(ORDERS[order])
    await page.goto(`${site.url}?app=${app}`)
    await page.waitForSelector('h1')
    expect(await page.evaluate(() => window.oursCameFirst)).toBe(order === 'second')

    // The test plays its content script, which relays between the page and its monitor.
    const tell = (message) =>
      page.evaluate((sent) => postMessage({ source: '@devtools-extension', ...sent }), message)
    await page.evaluate(() => {
      window.heard = []
      addEventListener('message', ({ data }) => data.source === '@devtools-page' && window.heard.push(data))
    })
    await tell({ type: 'START' })
    const kind = app === 'toolkit' ? 'Array' : 'Map'
    await shop(page, kind)
    const { instanceId } = await until(() =>
      page.evaluate(() => window.heard.find((message) => JSON.stringify(message).includes('cart/add'))),
    )
    const id = String(instanceId)
    await tell({ type: 'DISPATCH', id, payload: { type: 'JUMP_TO_STATE', index: 3 }, state: '{"note":""}' })
    await shows(page, '#note', '')
    await tell({
      type: 'DISPATCH',
      id,
      payload: { type: 'JUMP_TO_ACTION', actionId: await lastActionId(page) },
      state: '{"note":"ring twice"}',
    })
    await shows(page, '#note', 'ring twice')

    const panel = await openPanel(page)
    await panel.show('Timeline')
    await panel.click('[role=rowgroup] [role=row]', 'cart/add')
    await panel.window.keyboard.press('Enter')
    await shows(page, '#items', `${kind}: milk`)
    expect(page.errors).toEqual([])
  })

  /** The real extension numbers a Redux store's actions, and sends them a moment later. */
  const lastActionId = (page) =>
    until(() =>
      page.evaluate(() => {
        const last = window.heard.findLast((message) => JSON.stringify(message).includes('ring twice'))
        const text = JSON.stringify(last ?? '')
        return /cart\/write/.test(text)
          ? 1
          : /write\/fulfilled/.test(text) && (last.nextActionId ?? last.payload.nextActionId) - 1
      }),
    )
})
