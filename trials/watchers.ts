import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { watchPage } from '../bridge/e2e/index.ts'
import { root } from '../scripts/entries.js'
import type { Panel } from '../test/browser/harness/index.ts'
import { install } from './hosting/install.ts'
import { openTab, type Tab } from './session.ts'

/** A tab that something watches from before its first line. */
export interface Watched extends Tab {
  /** Writes what Storelens has seen as a recording. */
  save?(file: string): Promise<unknown>
  /** Forgets the pages that have been loaded. */
  clear?(): Promise<unknown>
  panel?: Panel
}

/** Presses the panel's own button, and takes the file that it would have downloaded. */
async function saveFromPanel(panel: Panel, file: string): Promise<void> {
  const saved = await panel.frame.evaluateHandle(() => ({
    text: new Promise<string>((resolve) => {
      URL.createObjectURL = (blob) => (resolve((blob as Blob).text()), 'data:,')
      HTMLAnchorElement.prototype.click = () => {}
    }),
  }))
  await panel.click('button', 'Save a recording')
  await panel.click('button', 'Download')
  writeFileSync(file, await saved.evaluate(({ text }) => text))
}

export const WATCHERS = {
  unwatched: () => openTab(),

  /** The panel cannot be open without DevTools, which have a cost of their own. */
  async devtools() {
    const tab = await openTab()
    await tab.page.openDevTools()
    return tab
  },

  async panel() {
    const tab = await openTab(true)
    const panel = await tab.chromium.openPanel(tab.page)
    await panel.window.setViewport({ width: 1366, height: 700 })
    await panel.show('Renders')
    return { ...tab, panel, save: (file) => saveFromPanel(panel, file) }
  },

  async watchPage() {
    const tab = await openTab()
    const { save, clear } = await watchPage(tab.page)
    return { ...tab, save, clear }
  },

  /** Its script tag, with its toolbar and outlines, and allowed to run in a production build. */
  async scan() {
    const folder = install(join(root, 'trials', 'react-scan'))
    const script = readFileSync(join(folder, 'node_modules/react-scan/dist/auto.global.js'), 'utf8')
    const tab = await openTab()
    await tab.page.evaluateOnNewDocument(`${script}\n;reactScan({ dangerouslyForceRunInProduction: true })`)
    return tab
  },
} satisfies Record<string, () => Promise<Watched>>

export type WatcherName = keyof typeof WATCHERS

export async function withWatcher<Result>(
  name: WatcherName,
  work: (tab: Watched) => Promise<Result>,
): Promise<Result> {
  const tab: Watched = await WATCHERS[name]()
  try {
    return await work(tab)
  } finally {
    await tab.chromium.close()
  }
}
