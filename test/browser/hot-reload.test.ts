import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import react from '@vitejs/plugin-react'
import { createServer } from 'vite'
import { expect, test } from 'vitest'
import { root, sourceAliases } from '../../scripts/entries.js'
import { launchChromium } from './harness/index.ts'

const storeModule = (step: number, extra = '') => `
  import { createStore } from 'storelens'
  import { matcher } from 'storelens/match'
  import { undoable } from 'storelens/undo'
  export const counter = createStore('counter', {
    hot: import.meta.hot,
    state: { n: 0, ${extra} },
    actions: { add() { this.n += ${step} } },
    init() { this.n = 100 },
  })
  window.kept = [window.kept, matcher('sign'), undoable(counter)]`

const files = {
  'index.html': '<div id="root"></div><script type="module" src="./main.tsx"></script>',
  'main.tsx': `
    import { createRoot } from 'react-dom/client'
    import { onStore } from 'storelens'
    import { record } from 'storelens/testing'
    import { App } from './app.tsx'
    import { probe } from '../../library/probe/probe.ts'
    window.listed = () => probe.parts().map(({ kind }) => kind)
    window.recording = record()
    window.liveStores = () => { const names = []; onStore(({ name }) => names.push(name))(); return names }
    createRoot(document.getElementById('root')).render(<App />)`,
  'app.tsx': `
    import { useStore } from 'storelens/react'
    import { counter } from './store.ts'
    export function App() {
      const { n, unit } = useStore(counter)
      return <button onClick={() => counter.actions.add()}>{n}{unit}</button>
    }`,
  'store.ts': storeModule(1),
}

test('editing a store’s actions under Vite keeps its state, and leaves no ghost and no waste in the devtools', async ({
  onTestFinished,
}) => {
  // Inside the project, so that it finds React.
  await mkdir(join(root, '.cache'), { recursive: true })
  const folder = await mkdtemp(join(root, '.cache/hot-'))
  onTestFinished(() => rm(folder, { recursive: true, maxRetries: 5 }))
  for (const [name, text] of Object.entries(files)) await writeFile(join(folder, name), text)
  const server = await createServer({
    configFile: false,
    root: folder,
    cacheDir: join(folder, '.vite'),
    logLevel: 'error',
    plugins: [react()],
    resolve: { alias: sourceAliases },
    server: { port: 0, host: '127.0.0.1', fs: { allow: [root] } },
  })
  onTestFinished(() => server.close())
  await server.listen()
  const chromium = await launchChromium()
  onTestFinished(() => chromium.close())

  const page = await chromium.open(server.resolvedUrls!.local[0])
  const shows = (text) =>
    expect.poll(() => page.$eval('button', (button) => button.textContent), { timeout: 30_000 }).toBe(text)
  await shows('100')
  await page.click('button')
  await shows('101')
  await writeFile(join(folder, 'store.ts'), storeModule(10, "unit: ' kg'"))
  await shows('101 kg')
  await page.click('button')
  await shows('111 kg')
  expect(await page.evaluate('liveStores()')).toEqual(['counter'])
  expect(await page.evaluate('listed()')).toEqual(['store', 'matcher', 'undo'])

  await writeFile(join(folder, 'app.tsx'), files['app.tsx'].replace('{unit}', '{unit}!'))
  await shows('111 kg!')
  expect(await page.evaluate('recording.renders.filter(({ advice }) => advice)')).toEqual([])
})
