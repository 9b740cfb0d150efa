import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import {
  buildExtension,
  embeddedPanel,
  launchChromium,
  serveSite,
  until,
  type AppPage,
  type Chromium,
  type Site,
} from '../harness/index.ts'
import { STRICT_POLICY } from './hosts.ts'

let site: Site
let chromium: Chromium
beforeAll(async () => {
  site = await serveSite('test/browser/fixtures/bridge', { mode: 'production' })
  chromium = await launchChromium({ extension: true })
})
afterAll(async () => {
  await chromium?.close()
  await site?.close()
})

/** Opens a page that keeps every message which passes through its window. */
async function open(file: string): Promise<AppPage> {
  const page = await chromium.open('about:blank')
  onTestFinished(() => page.close())
  await page.evaluateOnNewDocument(
    `window.heard = []; addEventListener('message', ({ data }) => heard.push(data))`,
  )
  await page.goto(site.url + file)
  return page
}

/** Messages arrive in order, so all earlier ones are there once this one is. */
const heardSoFar = (page: AppPage) =>
  page.evaluate(`new Promise((done) => {
    addEventListener('message', ({ data }) => data === 'last' && done(heard.splice(0).filter((one) => one !== 'last')))
    postMessage('last', '/')
  })`) as Promise<{ to: string; json: string }[]>

test('the extension asks for no permission, and its page script stays within its size budget', async () => {
  const folder = await buildExtension()
  const manifest = JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'))
  expect(Object.keys(manifest).filter((key) => /permissions|background|externally/.test(key))).toEqual([])
  expect(manifest.web_accessible_resources.flatMap(({ resources }) => resources)).toEqual([
    'extension/agent.js',
  ])
  const script = manifest.content_scripts.find(({ world }) => world === 'MAIN').js[0]
  expect(gzipSync(readFileSync(join(folder, script))).length).toBeLessThan(20_000)
})

test('until a panel opens on a page with no stores, its scripts start no timer or observer and send nothing', async () => {
  const folder = await buildExtension()
  const page = await open('empty.html')
  // They run before anything could watch them, so they are run once more, in a page that counts.
  const bare = await launchChromium()
  onTestFinished(bare.close)
  const watched = await bare.open(`${site.url}empty.html`)
  await watched.evaluate(`window.used = []
    const note = (name) => function () { used.push(name) }
    for (const name of ['setTimeout', 'setInterval', 'requestAnimationFrame', 'requestIdleCallback', 'queueMicrotask', 'postMessage',
      'MutationObserver', 'PerformanceObserver', 'ResizeObserver', 'IntersectionObserver', 'MessageChannel', 'BroadcastChannel', 'fetch']) window[name] = note(name)
    const event = { addListener() {} }
    window.browser = window.chrome = { runtime: { id: 'x', onConnect: event, onMessage: event, connect: note('connect'), sendMessage: async () => used.push('sendMessage') } }`)
  for (const script of ['relay', 'page'])
    await watched.evaluate(readFileSync(join(folder, `extension/${script}.js`), 'utf8'))
  expect(await watched.evaluate('used')).toEqual([])
  await watched.evaluate(`dispatchEvent(new Event('storelens:started'))`)
  expect(await watched.evaluate('used')).toEqual(['sendMessage'])

  expect(await heardSoFar(page)).toEqual([])

  const panel = await chromium.openPanel(page)
  await panel.show('Stores')
  await panel.waitFor('No stores on this page', 'startBridge()')
  expect(page.errors).toEqual([])
})

test('with no panel only a page that has stores gets the agent, and under any policy it misses nothing of the start', async () => {
  const policies = {
    '/early.html': STRICT_POLICY,
    '/index.html': 'sandbox allow-scripts',
  }
  const development = await serveSite('test/browser/fixtures/bridge', {
    headers: (path) => ({
      'access-control-allow-origin': '*',
      ...(policies[path] && { 'content-security-policy': policies[path] }),
    }),
  })
  onTestFinished(development.close)
  const page = await chromium.open('about:blank')
  onTestFinished(() => page.close())
  const session = await page.createCDPSession()
  const scripts: string[] = []
  session.on(
    'Debugger.scriptParsed',
    ({ url }) => url.startsWith('chrome-extension:') && scripts.push(url.split('/').at(-1)!),
  )
  await session.send('Debugger.enable')
  await page.goto(`${development.url}empty.html`)
  expect(scripts.splice(0).sort()).toEqual(['page.js', 'relay.js'])

  await page.goto(`${development.url}early.html`)
  await until(() => page.evaluate(`window.answered`))
  expect(scripts).toContain('agent.js')
  expect(await page.evaluate(`document.querySelectorAll('script').length`)).toBe(1)
  const panel = await chromium.openPanel(page)
  await panel.show('Timeline')
  await panel.waitFor('counter.add(5)')
  await panel.show('Renders')
  await panel.waitFor('Counter', 'counter.add', '2 renders')

  await page.goto(development.url)
  await panel.show('Stores')
  await panel.waitFor('count 0')
  expect(page.errors).toEqual([])
})

test('a production build that did not opt in answers nothing unasked, keeps its stores closed and holds no devtools code', async () => {
  const page = await open('index.html')
  await page.click('#root button')
  const hello = { storelens: 1, to: 'agent', json: '{"type":"hello","panel":"p"}' }
  await page.evaluate((data) => postMessage(data, '/'), hello)
  expect([...(await heardSoFar(page)), ...(await heardSoFar(page))]).toEqual([hello])

  const panel = await chromium.openPanel(page)
  await panel.show('Stores')
  await panel.waitFor('No stores on this page')
  await until(() => page.evaluate(`heard.some(({ json }) => json?.includes('"snapshot"'))`))
  await page.click('#root button')
  await until(() => page.evaluate(`heard.some(({ json }) => json?.includes('"closed":true'))`))
  const updates = (await page.evaluate(
    'heard.flatMap(({ json }) => JSON.parse(json).updates ?? [])',
  )) as any[]
  const rows = (name) => updates.flatMap(({ table, rows }) => (table === name ? rows : []))
  expect([rows('stores'), rows('timeline'), rows('subscriptions')]).toEqual([[], [], []])
  expect(rows('commits')[0].renders).toMatchObject([
    { causes: [{ kind: 'external', names: [] }], values: [] },
  ])

  const loaded = (await page.evaluate(
    `performance.getEntriesByType('resource').map(({ name }) => name)`,
  )) as string[]
  const hasDevtools = (file: string) =>
    /storelens:started|‹redacted›|data-storelens-panel/.test(
      readFileSync(join(site.folder, 'assets', file), 'utf8'),
    )
  const files = readdirSync(join(site.folder, 'assets'))
  const own = files.filter((file) => loaded.some((url) => url.endsWith(file)))
  expect([own.length > 0, own.some(hasDevtools), files.some(hasDevtools)]).toEqual([true, false, true])
})

test('startBridge opts a production build in, silently until a panel opens, and can be stopped and started', async () => {
  const page = await open('opt-in.html')
  await page.click('#root button')
  expect(await heardSoFar(page)).toEqual([])
  const panel = await chromium.openPanel(page)
  await panel.waitFor('count 1')
  await page.evaluate('stopBridge()')
  await panel.waitFor('No stores on this page')
  await page.evaluate('startBridge(); counter.actions.add(1)')
  await panel.waitFor('count 2')
})

test('closing DevTools brings the app back from the past, and ends the traffic', async () => {
  const page = await open('opt-in.html')
  const panel = await chromium.openPanel(page)
  await page.evaluate('counter.actions.add(1); counter.actions.add(2)')
  await panel.show('Timeline')
  await panel.waitFor('counter.add(2)')
  await panel.click('button', 'Step back')
  await until(() => page.evaluate(`root.textContent === '1'`))
  await panel.show('Stores')
  await panel.window.close()
  await until(() => page.evaluate(`root.textContent === '3'`))
  expect((await heardSoFar(page)).at(-1)!.json).toContain('"bye"')
})

test("one agent serves the extension and the embedded panel, under the app's redact and readOnly", async () => {
  const page = await open('staging.html?redact=password&readOnly')
  const panels = [await embeddedPanel(page), await chromium.openPanel(page)]
  await page.evaluate(`counter.set('value', { password: 'hunter2' }); counter.actions.add(1, 'said hunter2')`)
  for (const panel of panels) await panel.waitFor('password: ‹redacted›', 'count 1', 'read-only')

  const heard = await heardSoFar(page)
  const messages = heard.map(({ json }) => JSON.parse(json))
  expect(JSON.stringify(heard)).not.toContain('hunter2')
  expect(new Set(messages.flatMap(({ page }) => page ?? [])).size).toBe(1)

  const store = messages
    .find(({ type }) => type === 'snapshot')
    .updates.find(({ table }) => table === 'stores').rows[0].id
  const request = {
    type: 'request',
    panel: messages.find(({ type }) => type === 'hello').panel,
    id: 999,
    command: 'reset',
    input: { store },
  }
  await page.evaluate(
    (json) => postMessage({ storelens: 1, to: 'agent', json }, '/'),
    JSON.stringify(request),
  )
  await until(() => page.evaluate(`heard.some(({ json }) => json?.includes('readOnly, so'))`))
  expect(await page.evaluate('counter.getState().count')).toBe(1)
})

test.each(['url', 'otherUrl'])(
  'Go to source opens Sources for an app in a frame at the site’s %s',
  async (origin) => {
    const page = await chromium.open(`${site.url}empty.html`)
    onTestFinished(() => page.close())
    const panel = await chromium.openPanel(page)
    const src = `${site[origin]}opt-in.html?id=story#top`
    await page.evaluate(
      `document.body.append(Object.assign(document.createElement('iframe'), { src: '${src}' }))`,
    )
    const frame = await page.waitForFrame((one) => one.url().includes('id=story'))
    await frame.waitForSelector('button')
    // As Storybook does when another story is chosen.
    await frame.evaluate(`history.replaceState(null, '', '?id=other')`)
    await panel.waitFor('opt-in.html')
    await frame.click('button')
    await panel.show('Renders')
    await panel.click('.segments button', 'Log')
    await panel.click('[aria-label=Renders][role=grid] .row', 'counter.add')
    await panel.click('button', 'Go to source')
    const openTab = `import('./ui/legacy/legacy.js').then((ui) => ui.InspectorView.InspectorView.instance().tabbedPane.selectedTabId)`
    await until(async () => (await panel.window.evaluate(openTab)) === 'sources')
  },
)
