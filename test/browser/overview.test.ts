import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import react from '@vitejs/plugin-react'
import axe from 'axe-core'
import { createServer } from 'vite'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { root } from '../../scripts/entries.js'
import { launchChromium, until } from './harness/index.ts'

const FINDINGS = '[role=grid][aria-label=Findings] .row'
const TREE = '[aria-label=Cascade] .row'
const SIZES = { bottom: { width: 1366, height: 300 }, side: { width: 400, height: 700 } }

let folder, server, chromium, page, panel
const shown = (selector) => expect.poll(() => panel.texts(selector), { timeout: 30_000 })
const source = () => readFileSync(join(folder, 'catalogue.tsx'), 'utf8')
const lineOf = (text) => `catalogue.tsx:${source().slice(0, source().indexOf(text)).split('\n').length}`
const press = (selector) => page.$eval(selector, (button) => button.click())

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
  await panel.find(TREE, 'Row × 200 prop style avoidable')
  await panel.find(TREE, `Basket state label "0 items" → "1 items" effect ${lineOf('setLabel(`')}`)
  await panel.find(TREE, '+1 in @tanstack/react-query')
  expect((await panel.texts(FINDINGS))[0]).toMatch(/^New but equal prop \d00 renders.* Row/)
  expect(await panel.texts('.renders-total')).toEqual(['404 renders'])

  await panel.click(`${TREE} .link`, '+1 in @tanstack/react-query')
  await panel.find(TREE, 'QueryClientProvider @tanstack/react-query')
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
      ['.renders-summary', 'to paint'],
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

    await panel.frame.evaluate(axe.source)
    const { violations } = await panel.frame.evaluate(
      `axe.run('.storelens', { resultTypes: ['violations'] })`,
    )
    expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([])
  },
)

test('the arrow keys move along the time axis', async () => {
  await panel.window.setViewport({ width: 1366, height: 600 })
  await press('#sort')
  await panel.find('[role=option]', 'click button "Sort"')
  const axis = await panel.find('[aria-label=Interactions]')
  await axis.press('ArrowRight')
  await shown('.renders-chain').toEqual(['click button "Sort" → reversed'])
  await axis.press('Home')
  await panel.find('.renders-chain', 'click button "Add"')
})

test('a baseline survives a hot update and a reload, and a finding is gone only once its steps are repeated', async () => {
  const finding = (change) => panel.find(`${FINDINGS}[data-change=${change}]`, 'New but equal prop')
  await panel.click('button', 'Keep as baseline')
  await panel.waitFor('0 of 2 steps repeated', 'No renders yet')
  await finding('waiting')

  writeFileSync(
    join(folder, 'catalogue.tsx'),
    source().replace('{{ margin: 0 }}', '{undefined}').replace('>Catalogue<', '>Mended<'),
  )
  await until(() => page.$eval('h1', (title) => title.textContent === 'Mended'))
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

  await panel.click('button', 'Drop the baseline')
  await panel.waitForNo('New but equal prop')
  expect(page.errors).toEqual([])
})

test('a page without React gets one sentence', async () => {
  writeFileSync(join(folder, 'plain.html'), '<link rel="icon" href="data:,"><p>Plain</p>')
  await page.goto(`${server.resolvedUrls.local[0]}plain.html`)
  await shown('.empty').toEqual(['No React was found on this page.'])
})
