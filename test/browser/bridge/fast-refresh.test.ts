import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import react from '@vitejs/plugin-react'
import { createServer } from 'vite'
import { expect, onTestFinished, test } from 'vitest'
import { root, sourceAliases } from '../../../scripts/entries.js'
import { embeddedPanel, launchChromium, until } from '../harness/index.ts'

const counter = (label: string) => `import { useState } from 'react'
  import { useStore } from 'storelens/react'
  import { clicks } from './clicks.js'
  export function Counter() {
    const [own, setOwn] = useState(0)
    return <button onClick={() => (setOwn(own + 1), clicks.actions.add())}>${label} {own} {useStore(clicks, 'count')}</button>
  }`

const FILES = {
  'index.html':
    '<!doctype html><link rel="icon" href="data:,"><div id="root"></div><script type="module" src="./main.jsx"></script>',
  'clicks.js': `import { createStore } from 'storelens'
    export const clicks = createStore('clicks', { state: { count: 0 }, actions: { add() { this.count++ } } })`,
  'counter.jsx': counter('Before'),
  'main.jsx': `import { createRoot } from 'react-dom/client'
    import { mountPanel } from 'storelens/panel'
    import { Counter } from './counter.jsx'
    mountPanel({ open: true })
    createRoot(document.getElementById('root')).render(<Counter />)`,
}

test("Fast Refresh keeps a component's state, and both panels go on following it", async () => {
  mkdirSync(join(root, '.cache'), { recursive: true })
  const folder = mkdtempSync(join(root, '.cache', 'fast-refresh-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text)
  const server = await createServer({
    root: folder,
    configFile: false,
    cacheDir: join(folder, 'node_modules/.vite'),
    logLevel: 'error',
    plugins: [react()],
    resolve: { alias: sourceAliases },
    server: { port: 0, host: '127.0.0.1' },
  })
  onTestFinished(() => server.close())
  await server.listen()
  const chromium = await launchChromium({ extension: true })
  onTestFinished(chromium.close)

  const page = await chromium.open(server.resolvedUrls!.local[0]!)
  const panels = [await embeddedPanel(page), await chromium.openPanel(page)]
  const shows = (text: string) =>
    until(
      async () => (await page.evaluate('root.textContent')) === text,
      () => text,
    )
  await page.click('#root button')
  await shows('Before 1 1')
  writeFileSync(join(folder, 'counter.jsx'), counter('After'))
  await shows('After 1 1')
  await page.click('#root button')
  await shows('After 2 2')
  expect(page.errors).toEqual([])
  for (const panel of panels) {
    await panel.waitFor('count 2')
    await panel.show('Renders')
    await panel.waitFor('Counter', 'clicks.add')
  }
})
