import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from '../scripts/entries.js'
import type { Panel } from '../test/browser/harness/index.ts'
import { install } from './hosting/install.ts'
import { openTab, type Tab } from './session.ts'

/** A tab that something watches from before its first line. */
export interface Watched extends Tab {
  /** Writes what Storelens has seen as a recording. */
  save?(file: string): Promise<unknown>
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
