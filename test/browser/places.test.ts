import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Page } from 'puppeteer-core'
import { watchPage } from 'storelens/e2e'
import { afterAll, expect, onTestFinished, test } from 'vitest'
import { launchFirefox } from './harness/firefox.ts'
import { embeddedPanel, launchChromium, serveSite, until, type Panel } from './harness/index.ts'
import { serveViteDev, serveWebpack } from './places/bundlers.ts'
import { FIXTURE, lineOf, UPDATES } from './places/updates.ts'

const ROWS = '[role=grid][aria-label=Renders] .row'
const POLL = { timeout: 30_000, interval: 200 }

const chromium = await launchChromium({ extension: true })
afterAll(chromium.close)

async function openApp(serving: Promise<{ url: string; close(): Promise<unknown> }>, browser = chromium) {
  const site = await serving
  onTestFinished(async () => void (await site.close()))
  const page = await browser.open(site.url)
  onTestFinished(() => page.close())
  await page.waitForSelector('#both')
  return page
}

async function showLog(panel: Panel) {
  await panel.show('Renders')
  await panel.click('.segments button', 'Log')
  return panel
}

/** The panel opens late: the app has rendered, and the page is not reloaded. */
async function openLog(page: Page) {
  const panel = await chromium.openPanel(page)
  await panel.window.setViewport({ width: 1800, height: 700 })
  return showLog(panel)
}

async function useApp(page: Page) {
  for (const button of new Set(UPDATES.map((update) => update.button))) {
    const before = await page.$eval('#root', (root) => root.textContent)
    await page.click(`#${button}`)
    await until(async () => (await page.$eval('#root', (root) => root.textContent)) !== before)
  }
}

/** A row has the event if it is the first of its commit, then the component, its state, the line, and its own place. */
const EXPECTED = UPDATES.map(({ event, component, state, line, definedAt }) => {
  const start = component === 'Editor' ? '' : `${event}.* `
  const cause = state ? `state ${state} .*` : '.*'
  return expect.stringMatching(
    new RegExp(`${start}${component} ${cause}app\\.tsx:${line} .*app\\.tsx:${definedAt}( |$)`),
  )
})

const expectEachUpdate = (rows: () => Promise<string[]>) =>
  expect.poll(rows, POLL).toEqual(expect.arrayContaining(EXPECTED))

/** Runs inside DevTools and rests on its internals: the text of the line that Sources has its cursor in. */
const LINE_IN_SOURCES = `(async () => {
  const { SourcesPanel } = await import('./panels/sources/sources.js')
  const panel = SourcesPanel.SourcesPanel.instance()
  const state = panel.isShowing() && panel.sourcesView().currentSourceFrame()?.textEditor.state
  return state && state.doc.lineAt(state.selection.main.head).text.trim()
})()`

test.each([
  ['React 19, minified by Vite', () => serveSite(FIXTURE, { mode: 'production', sourcemap: true })],
  [
    'React 18, minified by Vite',
    () => serveSite(FIXTURE, { mode: 'production', sourcemap: true, react: 18 }),
  ],
  ['React 19, on Vite’s dev server', () => serveViteDev(19)],
  ['React 18, on Vite’s dev server', () => serveViteDev(18)],
  ['React 19, in webpack’s eval modules', () => serveWebpack('development', 'eval-source-map')],
  ['React 19, built by webpack with a linked map', () => serveWebpack('production', 'source-map')],
])('%s: each update has its event, its component and its line, which opens in Sources', async (_, serve) => {
  const page = await openApp(serve())
  const panel = await openLog(page)
  await useApp(page)
  await expectEachUpdate(() => panel.texts(ROWS))
  await panel.click(`${ROWS} .link`, `app.tsx:${lineOf('// useReducer')}`)
  await expect.poll(() => panel.window.evaluate(LINE_IN_SOURCES), POLL).toMatch(/^advance\(1\)/)
  expect(page.errors).toEqual([])
})

test('with no map the panel says why, and a dropped map gives the places, which a recording keeps', async () => {
  const serving = serveSite(FIXTURE, { mode: 'production', sourcemap: 'hidden' })
  const page = await openApp(serving)
  const { folder, requests } = await serving
  const scripts = () => requests.filter((path) => path.startsWith('/assets/'))
  const [script] = scripts()
  const panel = await openLog(page)
  await useApp(page)
  await panel.waitFor(/index-[\w-]+\.js has no source map\./, /index-[\w-]+\.js:\d+/)
  await panel.screenshot('places-unmapped')

  const name = readdirSync(join(folder, 'assets')).find((file) => file.endsWith('.map'))!
  await (
    await panel.find('.storelens')
  ).evaluate(
    (element, text, fileName) => {
      const dataTransfer = new DataTransfer()
      dataTransfer.items.add(new File([text], fileName))
      element.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }))
    },
    readFileSync(join(folder, 'assets', name), 'utf8'),
    name,
  )
  await expectEachUpdate(() => panel.texts(ROWS))
  await panel.waitForNo('has no source map')
  expect(new Set(scripts())).toEqual(new Set([script]))

  // Sources does not know a dropped map, so the panel shows the lines itself.
  await panel.click(`${ROWS} .link`, `app.tsx:${lineOf('// zustand')}`)
  await panel.find('[role=dialog] [aria-current]', '// zustand')

  await panel.frame.evaluate(`URL.createObjectURL = (file) => ((window.saved = file), '#')
    HTMLAnchorElement.prototype.click = () => {}`)
  await panel.click('button', 'Save')
  await panel.click('button', 'Download')
  const saved = (await until(() => panel.frame.evaluate('window.saved?.text()'))) as string
  expect(JSON.parse(saved).tables.places.rows).toContainEqual(expect.objectContaining({ name: 'Stepper' }))
  expect(saved).not.toContain('// zustand')
})

test('embedded, a Storelens action has its line too, and a place shows its source and can be copied', async () => {
  const headers = () => ({
    'content-security-policy': "default-src 'self' data:; require-trusted-types-for 'script'",
  })
  const plain = await launchChromium()
  onTestFinished(plain.close)
  const page = await openApp(
    serveSite(`${FIXTURE}-embedded`, { mode: 'production', sourcemap: true, headers }),
    plain,
  )
  await page.setViewport({ width: 1800, height: 1300 })
  const panel = await showLog(await embeddedPanel(page))
  await page.click('#action')
  await useApp(page)
  await expectEachUpdate(() => panel.texts(ROWS))

  const file = `${FIXTURE}-embedded/main.tsx`
  const line = lineOf('// action', file)
  await panel.waitFor(new RegExp(`click.* Basket .*basket\\.add.* main\\.tsx:${line}`))
  await panel.click(`${ROWS} .link`, `main.tsx:${line}`)
  await panel.find('[role=dialog] [aria-current]', 'basket.actions.add()')
  await panel.screenshot('places-embedded')
  await page.evaluate(`DataTransfer.prototype.setData = (_, text) => (window.copied = text)`)
  await panel.click('[role=dialog] button', 'Copy')
  expect(await until(() => page.evaluate('window.copied'))).toBe(`${file}:${line}:20`)
  await page.keyboard.press('Escape')
  await panel.waitForNo('Copy the place')
  expect(await page.evaluate('wrappedFetches')).toEqual([])
  expect(page.errors).toEqual([])
})

test('a module behind a redirect has its lines, in the panel and through watchPage', async () => {
  const site = await serveSite(FIXTURE, { mode: 'production', sourcemap: true })
  const html = join(site.folder, 'index.html')
  const [script] = /\/assets\/[^"]+\.js/.exec(readFileSync(html, 'utf8'))!
  writeFileSync(html, readFileSync(html, 'utf8').replace(script, '/latest.js'))
  site.redirects.set('/latest.js', script)
  onTestFinished(site.close)
  const page = await chromium.browser.newPage()
  onTestFinished(() => page.close())
  const lens = await watchPage(page)
  await page.goto(site.url)
  await page.waitForSelector('#both')
  const panel = await openLog(page)
  await useApp(page)
  await expectEachUpdate(() => panel.texts(ROWS))
  const causes = (await lens.report()).interactions.flatMap(({ renders }) =>
    renders.flatMap((one) => one.causes),
  )
  expect(causes.map(({ at }) => at?.line)).toEqual(expect.arrayContaining(UPDATES.map(({ line }) => line)))
})

test('in Firefox, each update of a minified app has its event, its component and its line', async () => {
  const site = await serveSite(FIXTURE, { mode: 'production', sourcemap: true })
  onTestFinished(site.close)
  const firefox = await launchFirefox()
  onTestFinished(() => firefox.browser.close())
  const page = await firefox.browser.newPage()
  await page.goto(site.url)
  const inPanel = await firefox.openPanel(page)
  const click = (label: string) =>
    until(
      async () =>
        true ===
        (await inPanel(
          `![...document.querySelectorAll('button')].find((one) => one.textContent.includes('${label}')).click()`,
        )),
    )
  await inPanel(`void (document.getElementById('panel').style.cssText = 'width: 1800px; height: 700px')`)
  await click('Renders')
  await click('Log')
  await useApp(page)
  const rows = `[...document.querySelectorAll('${ROWS}')].map((row) => row.innerText.replace(/\\s+/g, ' ').trim())`
  await expectEachUpdate(async () => JSON.parse(await inPanel(`JSON.stringify(${rows})`)))
  await click(`app.tsx:${lineOf('// redux')}`)
  await until(async () =>
    (await inPanel(`document.querySelector('[role=dialog] [aria-current]')?.textContent`))?.includes(
      '// redux',
    ),
  )
})
