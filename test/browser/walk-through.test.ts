// Does what the manual's page says, with the names, texts and diffs that are read from that page.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import react from '@vitejs/plugin-react'
import { createServer } from 'vite'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { root, sourceAliases } from '../../scripts/entries.js'
import { embeddedPanel, launchChromium, until } from './harness/index.ts'

const FINDINGS = '[role=grid][aria-label=Findings] .row'
const TREE = '[aria-label=Cascade] .row'

const [intro, ...sections] = readFileSync(join(root, 'docs/finding-wasted-renders.md'), 'utf8').split('\n## ')
const marked = (text) => [...text.matchAll(/\*\*(.+?)\*\*|`(.+?)`/g)].map(([, bold, code]) => bold ?? code)
const block = (text, kind) => text.split(`\`\`\`${kind}\n`)[1].split('\n```')[0].split('\n')
const steps = intro.match(/^\d\. .*/gm).map(marked)
const faults = sections.slice(0, -1).map((text) => {
  const [before, after] = block(text, 'diff').map((line) => line.slice(2))
  return {
    title: marked(text)[0],
    file: /`demo\/(.*?)`/.exec(text)[1],
    tree: block(text, 'text'),
    before,
    after,
  }
})

let folder, server, chromium, page, panel
const sourceOf = (file) => readFileSync(join(folder, file), 'utf8')

beforeAll(async () => {
  mkdirSync(join(root, '.cache'), { recursive: true })
  folder = mkdtempSync(join(root, '.cache', 'demo-'))
  cpSync(join(root, 'demo'), folder, { recursive: true })
  server = await createServer({
    root: folder,
    configFile: false,
    cacheDir: join(folder, 'node_modules/.vite'),
    logLevel: 'error',
    plugins: [react()],
    resolve: { alias: sourceAliases },
    // What only the worker imports would be found late, and reload the page.
    optimizeDeps: { entries: ['index.html', join(root, 'panel/places/worker.ts')] },
    server: { port: 0, host: '127.0.0.1', fs: { allow: [root] } },
  })
  await server.listen()
  await server.warmupRequest('/main.tsx')
  await server.waitForRequestsIdle()
  chromium = await launchChromium()
  page = await chromium.open('about:blank')
  await page.setViewport({ width: 1366, height: 900 })
  await page.goto(server.resolvedUrls.local[0])
  panel = await embeddedPanel(page)
  await panel.show('Renders')
})
afterAll(async () => {
  await Promise.all([chromium?.close(), server?.close()])
  rmSync(folder, { recursive: true, force: true })
})

async function takeSteps() {
  const [[title, mark, save], [letter, search], [card, ...moves]] = steps
  await page.locator(`.card ::-p-text(${title})`).click()
  await (await page.waitForSelector('dialog [name=notes]')).press('End')
  await page.keyboard.type(mark)
  await page.locator(`dialog ::-p-text(${save})`).click()
  await page.waitForSelector('dialog.editor', { hidden: true })
  await page.type(`[aria-label="${search}"]`, letter)
  await page.keyboard.press('Backspace')
  for (const move of moves) {
    const title = await page.waitForSelector(`.card ::-p-text(${card})`)
    await title.evaluate(
      (button, label) => button.parentElement.querySelector(`[aria-label="${label}"]`).click(),
      move,
    )
  }
  await until(
    async () => (await panel.texts('[role=option] [title*="Move "]')).length === moves.length,
    panel.text,
  )
  await panel.waitForNo('Reading source maps')
}

/** Waits until the three findings are listed, and no other. A busy machine can make any render slow. */
function listed(rest) {
  const read = async () =>
    (await panel.texts('.renders-finding-head')).filter((text) => !text.startsWith('Slow work')).sort()
  const titles = faults.map(({ title }) => title).sort()
  return expect
    .poll(read, { timeout: 30_000 })
    .toEqual(titles.map((title) => expect.stringMatching(`^${title}${rest.source}`)))
}

async function clear() {
  await panel.click('button', 'Clear renders')
  await panel.waitFor('No renders yet')
}

test('planting the faults is no fault itself', async () => {
  await panel.find('.renders-chain', 'load')
  await clear()
  await page.locator('::-p-text(Plant faults)').click()
  await panel.click(`${TREE} .renders-name`, 'Column')
  await panel.find('[aria-label=Render] .renders-place', 'column.tsx')
  await panel.waitForNo('Reading source maps')
  await panel.click('button', 'Follow the newest')
  const filter = await panel.find('input', 'Filter renders')
  // A filter shows minor findings too.
  await filter.type('subscri')
  await panel.waitFor('No finding matches the filter')
  await filter.press('Escape')
  await clear()
})

test('the three steps give the three findings', async () => {
  await takeSteps()
  await listed(/ \d+ renders,.* \w+\.tsx:\d+$/)
  // The app has had its steps, so the panel may have more of the window.
  const sash = await panel.find('[role=separator]')
  for (let times = 0; times < 4; times++) await sash.press('ArrowUp')
})

test.each(faults)(
  '$title opens at its line, beside the tree that the page shows',
  async ({ title, tree, before, file }) => {
    await panel.click('.renders-finding-title', title)
    const opened = await panel.find(`${FINDINGS}[aria-selected=true] [aria-current=location]`)
    await panel.screenshot(`walk-through-${title.split(' ')[0].toLowerCase()}`)
    for (const line of tree) await panel.find(TREE, line.trim().replace(/\s+/g, ' '))
    await panel.find(`${TREE}[aria-selected=true] .badge`, title)
    // The line of a selector is that of its hook call.
    const lines = sourceOf(file).split('\n')
    const toChange = lines.findIndex((line) => line.includes(before))
    const call = lines.findLastIndex((line, at) => at < toChange && line.includes('useStore('))
    expect(await opened.evaluate(({ dataset }) => dataset.line - 1)).toBe(
      before.startsWith('return') ? call : toChange,
    )
  },
)

test('with the diffs applied and the steps repeated, each finding is gone', async () => {
  await panel.click('button', 'Keep as baseline')
  await panel.waitFor('No renders yet')
  await listed(/ not repeated yet/)
  const sash = await panel.find('[role=separator]')
  for (let times = 0; times < 4; times++) await sash.press('ArrowDown')

  for (const { file, before, after } of faults) {
    expect(sourceOf(file)).toContain(before)
    writeFileSync(join(folder, file), sourceOf(file).replace(before, after))
    await panel.waitForNo('No renders yet')
    await clear()
  }
  await takeSteps()
  await listed(/ gone: /)
  await panel.screenshot('walk-through-gone')
  const [, before, after] = /(\d+) → (\d+) renders/.exec((await panel.texts('.renders-totals'))[0])
  expect(before - after).toBeGreaterThanOrEqual(39)
  await panel.waitFor(/Baseline of [\d:]+ (\d) of \1 steps repeated(?!,)/)
  expect(page.errors).toEqual([])
})
