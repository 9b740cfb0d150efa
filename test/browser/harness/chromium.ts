import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import puppeteer, { type Browser, type Page } from 'puppeteer-core'
import { chromiumFlags, findChromium } from '../../../scripts/chromium.js'
import { buildExtension } from './extension.ts'
import { drivePanel, until, type Panel } from './panel.ts'

export interface ChromiumOptions {
  /** Whether to build and install the extension. */
  extension?: boolean
  /** For DevTools, and for pages that follow the system. */
  dark?: boolean
  args?: string[]
}

/** A page that keeps its uncaught errors and what it logged as errors. */
export type AppPage = Page & { errors: string[] }

export interface Chromium {
  browser: Browser
  open(url: string): Promise<AppPage>
  /** Opens the real DevTools on a page, and shows the Storelens panel. `panel.window.close()` closes them. */
  openPanel(page: Page): Promise<Panel>
  close(): Promise<void>
}

/** The address bar's popups are web pages, which every window loads. They take over half of the time to start. */
const NO_POPUPS = '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup'

/** Runs inside DevTools and rests on its internals. It is text, or the test runner would rewrite the import. */
const showTab = (tab: string): string => `(async () => {
  const { InspectorView } = await import('./ui/legacy/legacy.js')
  const view = InspectorView.InspectorView.maybeGetInspectorViewInstance()
  if (!view?.tabbedPane.hasTab(${JSON.stringify(tab)})) return false
  await view.showPanel(${JSON.stringify(tab)})
  return true
})()`

/** A profile whose DevTools open in a window of their own, so that a test can give them any size. */
async function createProfile(dark?: boolean): Promise<string> {
  const profile = await mkdtemp(join(tmpdir(), 'storelens-profile-'))
  const preferences = { currentDockState: '"undocked"', 'ui-theme': dark ? '"dark"' : '"default"' }
  await mkdir(join(profile, 'Default'))
  await writeFile(join(profile, 'Default', 'Preferences'), JSON.stringify({ devtools: { preferences } }))
  return profile
}

export async function launchChromium({
  extension,
  dark,
  args = [],
}: ChromiumOptions = {}): Promise<Chromium> {
  const folder = extension ? await buildExtension() : undefined
  const userDataDir = await createProfile(dark)
  const browser = await puppeteer.launch({
    userDataDir,
    executablePath: await findChromium(),
    pipe: true,
    enableExtensions: true,
    defaultViewport: null,
    args: [
      ...chromiumFlags,
      NO_POPUPS,
      '--window-size=1500,900',
      ...(dark ? ['--force-dark-mode'] : []),
      ...args,
    ],
  })
  const id = folder && (await browser.installExtension(folder))

  return {
    browser,
    async open(url) {
      const page = Object.assign(await browser.newPage(), { errors: [] as string[] })
      page.on('pageerror', (error) => page.errors.push(String(error)))
      page.on('console', (message) => message.type() === 'error' && page.errors.push(message.text()))
      await page.goto(url)
      return page
    },
    async openPanel(page) {
      if (!id) throw new Error('Launch Chromium with `extension: true` to open the DevTools panel.')
      const devtools = await page.openDevTools()
      const frameOf = (file: string) =>
        devtools.waitForFrame((frame) => frame.url() === `chrome-extension://${id}/extension/${file}`, {
          timeout: 60_000,
        })
      // Touching DevTools before the extension's page has loaded hangs.
      await frameOf('devtools.html')
      await devtools.setViewport({ width: 1200, height: 700 })
      await until(() => devtools.evaluate(showTab(`chrome-extension://${id}Storelens`)))
      const panel = drivePanel(devtools, await frameOf('panel.html'), () => document.body)
      await panel.find('[role=tab]')
      return panel
    },
    async close() {
      await browser.close()
      await rm(userDataDir, { recursive: true, force: true, maxRetries: 5 })
    },
  }
}
