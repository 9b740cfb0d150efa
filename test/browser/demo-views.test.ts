import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { ElementHandle } from 'puppeteer-core'
import { expect, onTestFinished, test } from 'vitest'
import {
  embeddedPanel,
  launchChromium,
  serveSite,
  until,
  type AppPage,
  type Panel,
  type Site,
} from './harness/index.ts'

const scriptsOf = ({ folder }: Site): string =>
  readdirSync(join(folder, 'assets'))
    .filter((name) => name.endsWith('.js'))
    .map((name) => readFileSync(join(folder, 'assets', name), 'utf8'))
    .join('')

/** Adds a card and moves another, then reads what came of it in each view. */
async function readAllViews(page: AppPage, panel: Panel, name: string): Promise<void> {
  const show = async (view: string, ...expected: (string | RegExp)[]) => {
    await panel.show(view)
    await panel.waitFor(...expected)
  }
  await panel.click('.store-line', 'board')
  await panel.waitFor('columns', /total 8 computed/)
  await page.type('[data-column=todo] .new-card input', 'Mend the footer #bug\n')
  await page.$eval('[data-card=search] button[aria-label="Move right"]', (button) => button.click())
  await page.waitForSelector('[data-column=doing] [data-card=search]')

  await show('Stores', /total 9 computed/)
  await panel.find('.changed', 'id: "doing"')
  await panel.screenshot(`${name}-stores`)

  await show('Timeline', /board\.add ?\(.*"Mend the footer #bug".*board\.move ?\("search"/)
  await panel.click('.entry-action', 'move')
  await panel.find('.patch', 'columns[0].cardIds 1 removed at index 0')
  await panel.find('.diff-after', '"search"')
  await panel.screenshot(`${name}-timeline`)

  await show('Renders', 'click button "Move right" → board.move')
  await panel.click('.segments button', 'Log')
  await panel.find('[role=row]', 'board.move changed columns[1].cardIds')
  expect(await panel.texts('[role=row]')).toContainEqual(
    expect.stringMatching(/Column.* board\.move changed columns\[1\]\.cardIds/),
  )
  await panel.find('[role=row]', 'the state of undoable(board)')
  await panel.screenshot(`${name}-renders`)

  await show('Subscriptions')
  await (await panel.find('input[type=search]')).type('columns[1]')
  await panel.waitFor(/Column\S*( key=\S+)? component board\.columns\[1\]\S*(, \S+)* [1-9]/)
  await panel.screenshot(`${name}-subscriptions`)

  await show('Persisted', /storelens:board localStorage [\d,]+ \d\d:\d\d:\d\d saved/)
  await panel.click('[role=gridcell] .mono', 'storelens:board')
  await panel.waitFor(/Stored value.*columns/)
  await panel.screenshot(`${name}-persisted`)

  await show('Matches')
  await (await panel.find('input[type=search]')).type('shorthand')
  await panel.click('[role=gridcell] .mono', '"footer"')
  await panel.waitFor(/label.*expected.*#bug.*got "footer".*title matched/)
  await panel.screenshot(`${name}-matches`)

  await show('Undo', '2 to undo, 0 to redo')
  await panel.click('.undo-label', 'add')
  await page.waitForSelector('[data-column=todo] [data-card=search]')
  await panel.waitFor('1 to undo, 1 to redo', /move undone/)
  await panel.screenshot(`${name}-undo`)
  expect(page.errors).toEqual([])
}

test('in the real DevTools, all seven views follow a development build that has no devtools code', async () => {
  const site = await serveSite('demo', { configFile: 'test/browser/demo-bare.config.js' })
  onTestFinished(site.close)
  const chromium = await launchChromium({ extension: true })
  onTestFinished(chromium.close)
  expect(scriptsOf(site)).not.toContain('storelens-panel')

  const page = await chromium.open(site.url)
  const panel = await chromium.openPanel(page)
  await readAllViews(page, panel, 'devtools')
  await panel.show('Matches')
  await (await panel.find('input[type=search]')).press('Escape')
  await panel.waitFor(/badge \{.*? Card /)

  const downloads = mkdtempSync(join(tmpdir(), 'storelens-downloads-'))
  onTestFinished(() => rmSync(downloads, { recursive: true }))
  const session = await chromium.browser.target().createCDPSession()
  await session.send('Browser.setDownloadBehavior', { behavior: 'allow', downloadPath: downloads })
  await panel.click('button', 'Save a recording')
  await panel.click('button', 'Download')
  const saved = await until(() => readdirSync(downloads).find((name) => name.endsWith('.json')))
  await panel.show('Stores')
  await panel.click('button', 'Copy state')
  await panel.waitFor('Copied the state')
  await panel.show('Undo')

  await until(() => page.evaluate(() => localStorage.getItem('storelens:board')?.includes('Mend the footer')))
  await page.reload()
  await panel.waitFor('1 to undo, 1 to redo')
  await panel.show('Stores')
  await panel.waitFor(/total 9 computed/)

  await panel.click('button', 'Settings')
  await panel.click('label', 'Answer in place of Redux DevTools')
  await panel.waitFor('Reload the page for this to take effect')
  await page.reload()
  expect(await page.evaluate('typeof __REDUX_DEVTOOLS_EXTENSION__')).toBe('undefined')

  // A recording opens with no app attached.
  await page.goto('about:blank')
  await panel.waitFor('No stores on this page')
  const picker = (await panel.find('input[type=file]')) as ElementHandle<HTMLInputElement>
  await picker.uploadFile(join(downloads, saved))
  await panel.waitFor(`Recording ${saved}`, 'board.move')
})

test('embedded in a minified production build, all seven views follow the app', async () => {
  const site = await serveSite('demo', { mode: 'production', configFile: 'demo/vite.config.ts' })
  onTestFinished(site.close)
  const chromium = await launchChromium({ dark: true })
  onTestFinished(chromium.close)
  expect(scriptsOf(site)).toContain('Minified React error')

  const page = await chromium.open(site.url)
  await readAllViews(page, await embeddedPanel(page), 'embedded')
})
