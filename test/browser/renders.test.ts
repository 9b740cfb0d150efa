import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { embeddedPanel, launchChromium, serveSite, until } from './harness/index.ts'

const LOG = '[aria-label=Renders][role=grid] .row'
const FINDINGS = '[role=grid][aria-label=Findings] .row'
const RANKING = '[aria-label="Ranking of components"] .row'

let chromium, named, minified
beforeAll(async () => {
  ;[chromium, named, minified] = await Promise.all([
    launchChromium({ extension: true }),
    serveSite('demo', { mode: 'production', sourcemap: true, configFile: 'demo/vite.config.ts' }),
    serveSite('demo', { mode: 'production' }),
  ])
})
afterAll(() => Promise.all([chromium, named, minified].map((part) => part?.close())))

async function openDemo(url) {
  const page = await chromium.open(url)
  onTestFinished(async () => {
    expect(page.errors).toEqual([])
    await page.evaluate(() => localStorage.clear())
    await page.close()
  })
  const panel = await embeddedPanel(page)
  await panel.show('Renders')
  await panel.click('.segments button', 'Log')
  await panel.find(LOG, 'mounted')
  const clear = async () => {
    await panel.click('button', 'Clear renders')
    await panel.waitFor('No renders yet')
  }
  await clear()
  const press = (selector) => page.$eval(selector, (button) => button.click())
  return { page, panel, clear, move: (card) => press(`[data-card=${card}] [aria-label="Move right"]`) }
}

/** A row that the log has drawn may lie under its sticky head, where the pointer would miss it. */
const select = async (panel, text) => (await panel.find(LOG, text)).evaluate((row) => row.click())

const boxesOn = (page) =>
  page.evaluate(() =>
    [...(document.querySelector('storelens-overlay')?.shadowRoot.children ?? [])].map((box) =>
      box.getBoundingClientRect().toJSON(),
    ),
  )

describe('the demo, in a production build', () => {
  test('a render’s details, its badge and the ranking give the cure of its finding', async () => {
    const { panel, move } = await openDemo(`${named.url}?faults`)
    await move('search')
    await panel.find(`${LOG} .renders-place`)
    await panel.waitForNo('Reading source maps')
    await select(panel, 'prop onMove')
    await panel.find('[aria-label=Render] .notice', 'useCallback')
    const [advice] = await panel.texts('[aria-label=Render] .notice')
    await panel.find(`${LOG} .badge`, advice)
    await panel.click('button', 'Ranking')
    await panel.click(`${RANKING} .renders-name`, 'Card')
    await panel.find('[aria-label=Component] .notice', `4× ${advice}`)
  })

  test('a step in which the cards do not render calls nothing gone', async () => {
    const { page, panel, move } = await openDemo(`${named.url}?faults`)
    await panel.click('.segments button', 'Overview')
    const toAndFro = async (card) => {
      await move(card)
      await page.$eval(`[data-card=${card}] [aria-label="Move left"]`, (button) => button.click())
      await move(card)
    }
    await toAndFro('search')
    await panel.find(FINDINGS, 'New function each time')
    // After the search, the same button moves a card that has no neighbours.
    await page.type('.workspace input[type=search]', 'contrast')
    await panel.click('button', 'Keep as baseline')
    await panel.waitFor('No renders yet')
    await toAndFro('contrast')
    await page.type('.workspace input[type=search]', ' of form')
    await panel.waitFor(/(\d+) of \1 steps repeated/)
    await panel.find(`${FINDINGS}[data-change=waiting]`, 'New function each time')
    expect(await panel.texts(`${FINDINGS}[data-change=gone]`)).toEqual([])
  })

  test('a baseline waits for the maps, and so keeps the source’s lines', async () => {
    const page = await chromium.open('about:blank')
    onTestFinished(() => page.evaluate(() => localStorage.clear()).then(() => page.close()))
    let held = []
    await page.setRequestInterception(true)
    page.on('request', (request) =>
      held && request.url().endsWith('.map') ? held.push(request) : request.continue(),
    )
    await page.goto(`${named.url}?faults`)
    const panel = await embeddedPanel(page)
    await panel.show('Renders')
    await page.type('.workspace input[type=search]', 'e')
    await page.keyboard.press('Backspace')
    await panel.find('[role=option] [title]', 'Search cards')
    await panel.click('button', 'Keep as baseline')
    await panel.find('button:disabled', 'Waiting for maps')
    const requests = held
    held = undefined
    for (const request of requests) await request.continue()
    await panel.find(`${FINDINGS}[data-change=waiting]`, 'workspace.tsx')
  })

  test('with the faults mended, the same steps waste nothing', async () => {
    const { page, panel, move } = await openDemo(named.url)
    await page.type('.workspace input[type=search]', 'e')
    await page.keyboard.press('Backspace')
    await move('search')
    await panel.find(LOG, 'board.move')
    await panel.click('button', 'Avoidable')
    await panel.waitFor('No avoidable renders')
  })
})

test('a row outlines its element, renders flash, and a pick gives that card with what it subscribes to', async () => {
  const { page, panel, move } = await openDemo(named.url)
  await move('search')
  await (await panel.find(LOG, 'Card key=search')).hover()
  const card = await page.$eval('[data-card=search]', (found) => found.getBoundingClientRect().toJSON())
  await expect.poll(() => boxesOn(page), { timeout: 20_000 }).toEqual([card])
  await page.mouse.move(5, 5)
  await until(async () => !(await page.$('storelens-overlay')))

  await panel.click('button', 'Flash what renders')
  await panel.find('[aria-pressed=true]', 'Flash what renders')
  const flashed = page.waitForSelector('storelens-overlay')
  await move('search')
  await flashed
  await until(async () => !(await page.$('storelens-overlay')))

  await panel.click('button', 'Pick a component')
  await panel.waitFor('Click a component on the page')
  await page.click('[data-card=contrast] .title')
  await panel.find('[aria-label="Picked component"] h2', 'Card key=contrast')
  expect(await page.$('dialog.editor')).toBeNull()
  await panel.waitFor(
    'The log has no render of it',
    /Stores board\.cards\.contrast Contexts Display Hooks useStore\(\) card\.tsx:\d+/,
  )
  await page.$eval('.filters [role=switch]', (toggle) => toggle.click())
  await panel.waitFor(/Last rendered .*"Hide notes".*compact: false.*compact: true/)
  await panel.screenshot('picked')
  await move('contrast')
  await panel.waitFor('It has left the page', 'Last rendered')
})

test('in DevTools the log can be filtered and paused, and a commit copied as Markdown', async () => {
  const { page, move } = await openDemo(`${named.url}?faults`)
  const panel = await chromium.openPanel(page)
  await panel.show('Renders')
  await panel.click('.segments button', 'Log')
  await move('search')
  await panel.find(LOG, 'prop onMove')

  const filter = await panel.find('input', 'Filter renders')
  await filter.type('ColumnHeader')
  await panel.waitFor(/\b2 of \d+ renders/)
  expect(await panel.texts(LOG)).toEqual(Array(2).fill(expect.stringContaining('ColumnHeader')))
  await filter.press('Escape')

  await select(panel, 'prop onMove')
  await panel.click('button', 'Copy as Markdown')
  await panel.waitFor('Copied')
  await panel.frame.evaluate(() =>
    addEventListener('paste', (event) => (window.pasted = event.clipboardData.getData('text/plain'))),
  )
  await filter.press('v', { commands: ['Paste'] })
  const pasted = await until(() => panel.frame.evaluate(() => window.pasted))
  expect(pasted).toMatch(/`board\.move` changed `columns\[0\]\.cardIds`[^]*Card[^]*useCallback/)
  expect(pasted).toContain('`columns[0].cardIds`: removed `["search"]` at index 0')
  await filter.press('Escape')

  await panel.click('button', 'Clear renders')
  await panel.waitFor('No renders yet')
  await panel.click('button', 'Pause recording renders')
  await panel.waitFor('Paused')
  await move('search')
  await panel.click('button', 'Pause recording renders')
  await panel.waitForNo('Paused')
  await page.type('.workspace input[type=search]', 'e')
  await panel.click('button', 'Ranking')
  expect(await panel.waitFor('view.search')).not.toContain('board.move')
  await panel.window.close()
})

test('a minified build has usable labels and one hint, and DevTools goes to the source', async () => {
  const { page, move } = await openDemo(minified.url)
  await move('search')
  const panel = await chromium.openPanel(page)
  await panel.show('Renders')
  await panel.click('.segments button', 'Log')
  await panel.waitFor('Names are minified')
  await panel.find(LOG, '<section.column> key=todo board.move changed columns[0].cardIds')

  await select(panel, '<li.card> key=search')
  await panel.click('button', 'Go to source')
  const openTab = `import('./ui/legacy/legacy.js').then((ui) => ui.InspectorView.InspectorView.instance().tabbedPane.selectedTabId)`
  await until(async () => (await panel.window.evaluate(openTab)) === 'sources')
  await panel.window.close()
})
