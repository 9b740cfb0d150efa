// The devtools never change the app and never leak, shown with the real extension on apps that try their worst.
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { KEY, NUMBER, secrets, STEM } from './fixtures/promises/planted.ts'
import {
  launchChromium,
  serveSite,
  until,
  type AppPage,
  type Chromium,
  type Panel,
  type Site,
} from './harness/index.ts'

const MODES = ['development', 'production'] as const
const sites = {} as Record<(typeof MODES)[number], Site>
let bare: Chromium
let installed: Chromium
beforeAll(async () => {
  for (const mode of MODES) sites[mode] = await serveSite('test/browser/fixtures/promises', { mode })
  bare = await launchChromium()
  installed = await launchChromium({ extension: true })
})
afterAll(async () => {
  await Promise.all([bare, installed, ...Object.values(sites)].map((one) => one?.close()))
})

const LISTEN = `window.sent = []
  addEventListener('message', ({ data }) => data?.to === 'panel' && sent.push(data.json))
  addEventListener('storelens:started', () => (window.hasAgent = true))`

/** A new tab whose next pages keep all that their agent sends. */
async function openTab(chromium: Chromium): Promise<AppPage> {
  const page = await chromium.open(`${sites.production.url}written.html`)
  onTestFinished(() => page.close())
  await page.evaluateOnNewDocument(LISTEN)
  return page
}
const sentBy = (page: Pick<AppPage, 'evaluate'>) => page.evaluate('sent.join()') as Promise<string>
const untilSent = (page: Pick<AppPage, 'evaluate'>, text: string) =>
  until(
    async () => (await sentBy(page)).includes(text),
    () => `the agent to send ${text}`,
  )

/** Without the mouse, because a button moves while the places around it are still being resolved. */
const press = async (panel: Panel, label: string) =>
  (await panel.find('button:enabled', label)).evaluate((button) => button.click())

/** Visits each view, and saves a recording, which fetches every value in full. Returns the file's text. */
async function lookAtEverything(panel: Panel): Promise<string> {
  for (const tab of await panel.texts('[role=tablist]:first-of-type [role=tab]'))
    await panel.show(tab.split(' ')[0])
  await panel.frame.evaluate(`window.saved = undefined
    URL.createObjectURL = (blob) => void blob.text().then((text) => (saved = text))
    HTMLAnchorElement.prototype.click = () => {}`)
  await press(panel, 'Save a recording')
  await press(panel, 'Download')
  return until(() => panel.frame.evaluate('saved') as Promise<string>)
}

async function driveHostileApp(site: Site, way: 'bare' | 'installed' | 'watched') {
  const page = await openTab(way === 'bare' ? bare : installed)
  const panel = way === 'watched' ? await installed.openPanel(page) : undefined
  const output: string[] = []
  page.on('console', (message) => output.push(`${message.type()}: ${message.text()}`))
  page.on('pageerror', (error) => output.push(`uncaught: ${error}`))
  await page.goto(`${site.url}hostile.html`)
  await page.waitForSelector('#state')
  // Its Redux store starts the agent, even with no panel.
  if (way !== 'bare') await until(() => page.evaluate('window.hasAgent'))
  if (panel) await untilSent(page, '"snapshot"')
  const steps: any[] = []
  for (const button of ['state', 'hooks', 'stores', 'class', 'both', 'stores', 'state']) {
    await page.click(`#${button}`)
    steps.push(await page.evaluate('new Promise((later) => setTimeout(later)).then(facts)'))
  }
  if (panel) expect(await lookAtEverything(panel)).toContain('"functionProxy"')
  return { steps: [...steps, await page.evaluate('facts()')], output }
}

test.each(MODES)(
  'a %s app runs the same with no extension, with it installed, and with its panel open',
  async (mode) => {
    const alone = await driveHostileApp(sites[mode], 'bare')
    const { counts, states } = alone.steps.at(-1)
    expect([counts.renders.App, states.map(({ step }) => step)]).toEqual([4, [3, 3, 3, 3]])
    expect([counts.sanitisers, counts.iterators, counts.thenables]).toEqual([undefined, undefined, undefined])

    expect.soft(await driveHostileApp(sites[mode], 'installed')).toEqual(alone)

    // docs/privacy.md lists what may run while somebody looks. A Proxy's `get` trap, counted in `reads`, may not.
    const withoutLooks = ({ steps, output }) => ({
      output,
      steps: steps.map((step) => ({
        ...step,
        counts: { ...step.counts, traps: 0, selectors: 0, sanitisers: 0 },
      })),
    })
    expect(withoutLooks(await driveHostileApp(sites[mode], 'watched'))).toEqual(withoutLooks(alone))
  },
)

async function openWatched(url: string) {
  const page = await openTab(installed)
  const panel = await installed.openPanel(page)
  await page.goto(url)
  await untilSent(page, '"snapshot"')
  return { page, panel }
}

test('a query that is passed on unread still gets its new data, and a typed password stays in the page', async () => {
  const { page, panel } = await openWatched(`${sites.production.url}app.html`)
  await page.waitForSelector('#dialog')
  await page.evaluate('refetch()')
  await untilSent(page, '"names":["query"]')
  const newest = await page.evaluate(
    'refetch().then((version) => new Promise((later) => setTimeout(later, 0, version)))',
  )
  await page.click('#dialog')
  expect(await page.$eval('#dialog', ({ textContent }) => textContent)).toBe(`version ${newest}`)

  // A development build shows the store too.
  await page.goto(`${sites.development.url}app.html`)
  await untilSent(page, '"snapshot"')
  await page.type('#secret', 'Zq7')
  await page.click('#show')
  await page.$eval('#secret', (field: HTMLInputElement) => field.setSelectionRange(3, 3))
  await page.type('#secret', '-horse')
  await page.click('#submit')
  await untilSent(page, 'signIn')
  const all = (await lookAtEverything(panel)) + (await sentBy(page))
  expect(all.match(/.{0,60}("Z"|Zq|-hor)/g)).toBe(null)
  expect(all).toContain(String.raw`\"secret\":\"‹redacted›`)
})

test.each(MODES)("another origin's window is held as it is in a watched %s app", async (mode) => {
  const { page, panel } = await openWatched(`${sites[mode].url}windows.html`)
  await until(() => page.evaluate('document.readyState === "complete"'))
  expect(await page.evaluate('failures()')).toEqual([])
  expect(await lookAtEverything(panel)).toContain('"unreadable"')
  expect(page.errors).toEqual([])
})

test('values of 10 MB leave the heap level, with DevTools closed and open, and the Timeline says what it dropped', async () => {
  const page = await openTab(installed)
  await page.goto(`${sites.development.url}app.html`)
  await until(() => page.evaluate('window.hasAgent'))
  const session = await page.createCDPSession()
  async function heapAfter(way: string, writes: number): Promise<number> {
    await page.evaluate(`writeLarge('${way}', ${writes})`)
    await session.send('HeapProfiler.collectGarbage')
    return (await session.send('Runtime.getHeapUsage')).usedSize / 1e6
  }
  const ways = ['text', 'nested', 'redux', 'event', 'match', 'state']
  // A log always keeps its newest entry, and React its last two states.
  for (const way of ways) {
    const level = await heapAfter(way, 3)
    expect((await heapAfter(way, 20)) - level, way).toBeLessThan(5)
  }
  const closed = await heapAfter('text', 1)
  const panel = await installed.openPanel(page)
  await panel.show('Timeline')
  await panel.waitFor(/\d+ earlier entries/)
  // The log's 64 MB, and 50 MB of texts that the panel may yet open. An update's stack holds more, until it is sent.
  await heapAfter('text', 40)
  await until(async () => (await heapAfter('text', 0)) < closed + 64 + 50)
  await panel.window.close()
  await until(async () => (await heapAfter('text', 0)) < closed + 15)
})

/** The text of Copy as Markdown, and of the findings if there are any. */
async function copyAsMarkdown(panel: Panel): Promise<string> {
  await panel.show('Renders')
  await panel.frame.evaluate(`window.copied = []
    DataTransfer.prototype.setData = (_type, text) => copied.push(text)
    navigator.clipboard.writeText = async (text) => copied.push(text)`)
  await press(panel, 'Copy as Markdown')
  await until(() => panel.frame.evaluate('copied.length'))
  if (await panel.frame.$('[aria-label=Findings] .row')) {
    await press(panel, 'Copy the findings')
    await until(() => panel.frame.evaluate('copied.length > 1'))
  }
  return panel.frame.evaluate('copied.join()') as Promise<string>
}

async function keepStacks(panel: Panel): Promise<void> {
  await panel.click('button', 'Settings')
  const box = await (await panel.find('label', 'stack')).$('input')
  if (!(await box!.evaluate(({ checked }) => checked))) await box!.click()
  await panel.window.keyboard.press('Escape')
}

/** All that leaves the app with secrets: its messages, a recording and the Markdown. */
async function spillSecrets(site: Site, query = '') {
  const page = await openTab(installed)
  const panel = await installed.openPanel(page)
  await keepStacks(panel)
  await page.goto(`${site.url}secrets.html?${query}&token=${STEM}_query_#${STEM}_fragment_`)
  await page.waitForSelector('button')
  await panel.show('Timeline')
  await untilSent(page, '"stacks":true')
  await page.click('button')
  await untilSent(page, '"event":"click"')
  await panel.waitFor('load/')
  const markdown = await copyAsMarkdown(panel)
  const previews = await sentBy(page)
  const recording = await lookAtEverything(panel)
  expect(page.errors.filter((error) => !error.includes('404'))).toEqual([])
  return { previews, messages: await sentBy(page), recording, markdown }
}
const plantedIn = (text: string) => [...new Set(text.match(new RegExp(`${STEM}\\w*|${NUMBER}`, 'g')))].sort()

test('with no rule each planted secret does travel, but for the query and the fragment', async () => {
  const { previews, recording, markdown } = await spillSecrets(sites.development, 'open')
  const planted = [...Object.values(secrets), KEY, `${NUMBER}`].sort()
  expect([plantedIn(previews), plantedIn(recording)]).toEqual([planted, planted])
  expect(markdown).toContain(secrets.eventTarget)
})

test.each(MODES)(
  'under redact no secret of a %s app is in a message, the recording or the Markdown',
  async (mode) => {
    for (const [name, text] of Object.entries(await spillSecrets(sites[mode]))) {
      expect.soft(text.match(new RegExp(`.{0,80}(${STEM}|${NUMBER})\\w*`, 'g')), name).toBe(null)
      expect(text, name).toContain('‹redacted›')
    }
  },
)

test('no name or value of a store in a production build that did not opt in gets out', async () => {
  const page = await openTab(installed)
  const panel = await installed.openPanel(page)
  await page.goto(`${sites.production.url}closed.html`)
  await untilSent(page, '"snapshot"')
  for (const button of ['#hire', '.edit', '#hire']) await page.click(button)
  await untilSent(page, 'button \\"Edit\\"')
  const [recording, markdown] = [await lookAtEverything(panel), await copyAsMarkdown(panel)]
  expect(recording).toContain('"closed":true')
  expect([await sentBy(page), recording, markdown].join().match(/.{0,80}payroll/g)).toBe(null)
})

test('a frame that is written with document.open is watched, also when it is written again', async () => {
  const page = await openTab(installed)
  await page.goto(`${sites.development.url}written.html`)
  const write = (turn: number) =>
    page.evaluate(`{
      const frame = document.querySelector('iframe') ?? document.body.appendChild(document.createElement('iframe'))
      const written = frame.contentDocument
      written.open()
      written.write('<script>' + ${JSON.stringify(LISTEN)} + '</script><div id="root"></div>')
      written.write('<script type="module" src="' + document.querySelector('script[src]').src + '?${turn}"></script>')
      written.close()
    }`)
  await write(1)
  const panel = await installed.openPanel(page)
  const frame = page.mainFrame().childFrames()[0]
  const clickAndSee = async () => {
    await until(() => frame.evaluate(`!!document.querySelector('button')`))
    await frame.evaluate(`document.querySelector('button').click()`)
    await untilSent(frame, '"kind":"state"')
  }
  await untilSent(frame, '"snapshot"')
  await clickAndSee()

  await write(2)
  await clickAndSee()
  // A new panel has to be heard too.
  await panel.window.close()
  await installed.openPanel(page)
  await untilSent(frame, '"snapshot"')
})
