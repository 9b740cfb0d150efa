import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import react from '@vitejs/plugin-react'
import axe from 'axe-core'
import { createServer } from 'vite'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { root } from '../../scripts/entries.js'
import { launchChromium, until } from './harness/index.ts'

const FINDINGS = '[role=grid][aria-label=Findings] .row'
const TREE = '[aria-label=Cascade] .row'
const SIZES = { bottom: { width: 1366, height: 300 }, side: { width: 400, height: 700 } }

let folder, server, chromium, page, panel
const shown = (selector) => expect.poll(() => panel.texts(selector), { timeout: 30_000 })
/** On a slow machine the basket's effect takes long enough to be listed too. */
const equalProps = () =>
  expect.poll(
    async () => (await panel.texts(FINDINGS)).filter((text) => text.startsWith('New but equal prop')),
    { timeout: 30_000 },
  )
const source = () => readFileSync(join(folder, 'catalogue.tsx'), 'utf8')
const lineOf = (text) => `catalogue.tsx:${source().slice(0, source().indexOf(text)).split('\n').length}`
const press = (selector) => page.$eval(selector, (button) => button.click())

let edits = 0
/** Changes the source, and waits for the hot update. */
async function edit(change) {
  const title = `Edit ${++edits}`
  writeFileSync(join(folder, 'catalogue.tsx'), change(source()).replace(/<h1>.*</, `<h1>${title}<`))
  await until(() => page.$eval('h1', ({ textContent }, wanted) => textContent === wanted, title))
}

// The tests are one visit, in order, to an app that imports nothing of ours.
beforeAll(async () => {
  mkdirSync(join(root, '.cache'), { recursive: true })
  folder = mkdtempSync(join(root, '.cache', 'catalogue-'))
  cpSync(join(root, 'test/browser/fixtures/catalogue'), folder, { recursive: true })
  server = await createServer({
    root: folder,
    configFile: false,
    cacheDir: join(folder, 'node_modules/.vite'),
    logLevel: 'error',
    plugins: [react()],
    server: { port: 0, host: '127.0.0.1' },
  })
  await server.listen()
  chromium = await launchChromium({ extension: true })
  page = await chromium.open(server.resolvedUrls.local[0])
  await page.waitForSelector('#add')
  panel = await chromium.openPanel(page)
})
afterAll(async () => {
  await Promise.all([chromium?.close(), server?.close()])
  rmSync(folder, { recursive: true, force: true })
})

test('a first visit lands on Renders, which shows a click as its chain, its tree and its finding', async () => {
  await panel.find('[role=tab][aria-selected=true]', 'Renders')
  await panel.waitFor('No renders yet')
  await press('#add')

  await shown('.renders-chain').toEqual(['click button "Add" → count → effect in Basket → label'])
  await panel.find(TREE, `Catalogue state count 0 → 1 ${lineOf('setCount(count + 1)')}`)
  await panel.find(TREE, 'Row × 200 prop style no change')
  await panel.find(TREE, `Basket state label "0 items" → "1 items" effect ${lineOf('setLabel(`')}`)
  await panel.find(TREE, '+1 in @tanstack/react-query')
  await equalProps().toEqual([
    expect.stringMatching(
      `^New but equal prop 400 renders.* style in Catalogue renders Row, Price ${lineOf('<Row ')}$`,
    ),
  ])
  expect((await panel.texts(TREE)).filter((row) => row.includes('New but equal prop'))).toEqual([
    expect.stringMatching(/^Catalogue/),
  ])
  expect(await panel.texts(`${TREE} .renders-name`)).not.toContain('Price')
  await panel.find('.renders-summary', 'of which 1 changed the page. The findings would spare 401.')
  expect(await panel.texts('.renders-total')).toEqual(['404 renders'])

  await panel.click(`${TREE} .link`, '+1 in @tanstack/react-query')
  await panel.find(TREE, 'QueryClientProvider @tanstack/react-query')
  await panel.find(TREE, 'Row × 200')
})

test('hovering over alike rows outlines those in sight, under their name', async () => {
  await (await panel.find(`${TREE} .renders-name`, 'Row')).hover()
  const overlay = await page.waitForSelector('storelens-overlay')
  const inSight = await page.$$eval(
    'li',
    (all) => all.filter((one) => one.getBoundingClientRect().top < innerHeight).length,
  )
  await expect
    .poll(() => overlay.evaluate(({ shadowRoot }) => [shadowRoot.children.length, shadowRoot.textContent]), {
      timeout: 30_000,
    })
    .toEqual([inSight, 'Row'])
})

test.each(Object.keys(SIZES))(
  'docked at the %s, the root, the summary and both values are in sight',
  async (dock) => {
    await panel.window.setViewport(SIZES[dock])
    await until(() => panel.frame.evaluate((width) => innerWidth === width, SIZES[dock].width))
    await (await panel.find('[role=grid][aria-label=Findings]')).press('Home')
    await panel.find('.renders-opened [aria-current=location]', '<Row key')
    await panel.screenshot(`finding-${dock}`)
    await (await panel.find('[role=grid][aria-label=Findings]')).press('ArrowLeft')
    await (await panel.find(TREE, 'Row × 200')).evaluate((row) => row.click())
    await panel.find('[aria-label=Render] .diff-after')
    await (await panel.find('[aria-label=Cascade]')).evaluate((tree) => (tree.scrollTop = 45))

    await panel.screenshot(`overview-${dock}`)

    const isWhole = async (selector, text) =>
      (await panel.find(selector, text)).evaluate((element) => {
        const { left, top, bottom } = element.getBoundingClientRect()
        const isOnTop = (y) => element.contains(document.elementFromPoint(left + 6, y))
        return isOnTop(top + 2) && isOnTop(bottom - 2) && element.scrollWidth <= element.clientWidth
      })
    const parts = [
      ['[aria-label=Cascade] :is(.pinned-row, .row) .renders-who', 'Catalogue'],
      ['.renders-summary', 'changed the page'],
      ['.renders-time .strong', 'to paint'],
      ['.renders-total', 'renders'],
      ['[aria-label=Render] .diff-before', 'margin'],
      ['[aria-label=Render] .diff-after', 'margin'],
    ]
    for (const [selector, text] of parts)
      await until(
        () => isWhole(selector, text),
        () => `all of ${selector}`,
      )
    expect((await panel.texts('[aria-label=Render] .renders-cause'))[0].match(/style/g)).toHaveLength(1)

    const cutLines = await panel.frame.$$eval('.renders-place .link', (links) =>
      links.flatMap((link) => {
        const room = link
          .closest('.renders-why, .renders-finding-line, .section-head, p')
          .getBoundingClientRect()
        return link.scrollWidth > link.clientWidth || link.getBoundingClientRect().right > room.right + 1
          ? link.title
          : []
      }),
    )
    expect(cutLines).toEqual([])

    await panel.frame.evaluate(axe.source)
    const { violations } = await panel.frame.evaluate(
      `axe.run('.storelens', { resultTypes: ['violations'] })`,
    )
    expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([])
  },
)

test('the arrow keys move along the time axis, and a selected step has its own findings', async () => {
  await panel.window.setViewport({ width: 1366, height: 600 })
  await press('#sort')
  await panel.find('[role=option] [title]', 'click button "Sort"')
  const axis = await panel.find('[aria-label=Interactions]')
  await axis.press('ArrowRight')
  await shown('.renders-chain').toEqual(['click button "Sort" → reversed'])
  await axis.press('Home')
  await panel.find('.renders-chain', 'click button "Add"')
  await panel.find('[aria-pressed=true]', 'This step')
  await panel.find(FINDINGS, '400 renders')
  await panel.click('.segments button', 'All')
  await panel.find(FINDINGS, '800 renders')
})

test('in the ranking’s latest renders the arrow keys move, and Enter opens one', async () => {
  await panel.click('.segments button', 'Ranking')
  await panel.click('[aria-label="Ranking of components"] .renders-name', 'Row')
  await panel.find('[aria-label=Component] .notice', 'style')
  const list = await panel.find('[aria-label="Latest renders"]')
  for (let times = 0; times < 2; times++) await list.press('ArrowDown')
  await panel.find('[aria-label="Latest renders"] [aria-selected=true][aria-rowindex="2"]', 'Row key=1')
  await list.press('Enter')
  await panel.find('[aria-label=Render] h2', 'Row key=1')
  await panel.find('.segments [aria-pressed=true]', 'Log')
})

test('a pick gives that one row, whose values are kept from then on, however many others render', async () => {
  await panel.click('button', 'Pick a component')
  await panel.waitFor('Click a component on the page')
  await page.$eval('li:nth-child(100)', (row) => row.click())
  await panel.find('[aria-label="Picked component"] h2', 'Row key=100')
  await panel.waitFor('after click button "Sort"', 'values were not kept')
  await press('#add')
  await panel.waitFor('after click button "Add"', 'Nothing changed on the page')
  await panel.find('[aria-label="Picked component"] .diff-after', 'margin')
  await shown('[aria-label="Its latest renders"] .row').toEqual(
    Array(3).fill(expect.stringContaining('Row key=100')),
  )

  await (await panel.find('[aria-label^="The picked component"]')).press('ArrowDown')
  await panel.find('[aria-label="Picked component"] h2', 'Catalogue')
  await panel.find('[aria-label="Picked component"] .patch', 'count 1 → 2')
  await panel.click('.segments button', 'Overview')
})

test('after each hot update that moves its line there is still one finding, at today’s line', async () => {
  for (const version of [1, 2]) {
    await edit((text) => `// Version ${version}\n${text}`)
    await press('#add')
    await panel.find(FINDINGS, `${1200 + version * 400} renders`.replace(/^\d/, '$&,'))
    await equalProps().toEqual([expect.stringContaining(lineOf('<Row '))])
    await (await panel.find('[role=grid][aria-label=Findings]')).press('Home')
    await panel.find('.renders-opened [aria-current=location]', '<Row key')
    // This one's line is that of a setter, which the first renders saw elsewhere.
    const filter = await panel.find('input', 'Filter renders')
    await filter.type('derives')
    await shown(FINDINGS).toEqual([expect.stringContaining(lineOf('setLabel(`'))])
    await filter.press('Escape')
  }
  await panel.click('button', 'Clear renders')
  await panel.waitFor('No renders yet')
  await press('#add')
  await press('#sort')
  await panel.find(FINDINGS, '800 renders')
})

test('a baseline survives a hot update and a reload, and a finding is gone only once its steps are repeated', async () => {
  const finding = (change) => panel.find(`${FINDINGS}[data-change=${change}]`, 'New but equal prop')
  await panel.click('button', 'Keep as baseline')
  await panel.waitFor('0 of 2 steps repeated', 'No renders yet')
  await finding('waiting')

  await edit((text) => text.replace('{{ margin: 0 }}', '{undefined}'))
  await press('#add')
  await panel.waitFor('1 of 2 steps repeated')
  await finding('waiting')
  await press('#sort')
  await finding('gone')

  await page.reload()
  await panel.frame.evaluate('setTimeout(() => location.reload())')
  await panel.frame.waitForNavigation()
  await panel.waitFor('0 of 2 steps repeated')
  await press('#add')
  await press('#sort')
  await finding('gone')

  await (await panel.find('button', 'Keep as baseline')).click({ count: 2 })
  await panel.waitFor('Replace the baseline of')
  await panel.click('button', 'Cancel')
  await finding('gone')

  await panel.click('button', 'Drop the baseline')
  await panel.click('[aria-label="Drop?"] button', 'Drop')
  await panel.waitForNo('New but equal prop')
  expect(page.errors).toEqual([])
})

describe('where the time went', () => {
  beforeAll(async () => {
    await page.goto(`${server.resolvedUrls.local[0]}checkout.html`)
    await page.waitForSelector('#pay')
    await panel.find('.renders-chain', 'load')
    await page.bringToFront()
  })

  test('a click and its reply are one step, with a bar of its time', async () => {
    await page.click('#pay')
    await shown('.renders-chain').toEqual([
      expect.stringMatching(/^click button "Pay" → status → reply after [\d.]+ m?s → status$/),
    ])
    const legend = await panel.waitFor(/to paint.* handlers [\d.]+ ms render .* effects .* browser /)
    expect(Number(/handlers ([\d.]+)/.exec(legend)[1])).toBeGreaterThanOrEqual(29)
  })

  test('an effect that ran again names its dependency, and the way to the line that makes it', async () => {
    // A hook's line is taken in the render after the one that first names it.
    for (const day of [1, 2]) {
      await page.click('#later')
      await panel.find('.renders-chain', `Day ${day}`)
    }
    await panel.click(`${TREE} .renders-name`, 'Courier')
    await panel.find('.renders-redone', 'cleaned up and ran again')
    await panel.waitFor(
      /useEffect\(\) at checkout\.tsx:\d+ .*new but equal connect in Courier.* ← route in Delivery, checkout\.tsx:\d+/,
    )
    await panel.find('.renders-redone .diff-after', 'Bern')
    await panel.screenshot('redone')
    await panel.click('button', 'Follow the newest')
  })

  test('a loop is drawn as its cycle', async () => {
    await page.click('#stock')
    await panel.click('.renders-finding-title', 'loop')
    await shown('.renders-cycle li').toEqual(
      ['runs', 'items', 'Stock renders', 'query'].map((words) => expect.stringContaining(words)),
    )
    await panel.screenshot('loop')
  })

  test('a slow frame with no event is listed with its script', async () => {
    await panel.click('button', 'Clear renders')
    await panel.waitFor('No renders yet')
    await page.evaluate('void tidyLater()')
    await panel.click('.link', 'with no event')
    await panel.find('[aria-label^="Slow frames"] .row', 'setTimeout: tidy in checkout.tsx')
    await panel.screenshot('slow-frames')
  })
})

test('a page without React gets one sentence', async () => {
  writeFileSync(join(folder, 'plain.html'), '<link rel="icon" href="data:,"><p>Plain</p>')
  await page.goto(`${server.resolvedUrls.local[0]}plain.html`)
  await shown('.empty').toEqual(['No React was found on this page.'])
})
