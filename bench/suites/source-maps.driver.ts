import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Frame } from 'puppeteer-core'
import { root } from '../../scripts/entries.js'
import { embeddedPanel, launchChromium, serveSite, type Chromium } from '../../test/browser/harness/index.ts'
import type { Result } from '../measure.ts'

const ROUNDS = 3
const FIXTURE = 'test/browser/fixtures/places'
const LARGE = 30_000_000
/** Lines between the app's mappings and the padding, so that the map still fits its script. */
const GAP = 100

/** Pads the app's map with copies of a real one. Returns the function that puts the large or the small map in place. */
function prepareMaps(folder: string): (large: boolean) => void {
  const assets = join(folder, 'assets')
  const isApps = (name: string): boolean =>
    name.endsWith('.map') && readFileSync(join(assets, name), 'utf8').includes('function Notebook')
  const path = join(assets, readdirSync(assets).find(isApps)!)
  const script = path.replace(/\.map$/, '')
  appendFileSync(script, '\n'.repeat(GAP))

  const small = readFileSync(path, 'utf8')
  const padding = readFileSync(`${root}node_modules/@babel/parser/lib/index.js.map`, 'utf8')
  const [map, copy] = [JSON.parse(small), JSON.parse(padding)]
  map.mappings += ';AAAA'.repeat(GAP)
  for (let size = small.length; size < LARGE; size += padding.length) {
    map.mappings += `;${copy.mappings}`
    map.sources.push(...copy.sources.map((name: string) => `padding/${size}/${name}`))
    map.sourcesContent.push(...copy.sourcesContent)
  }
  const large = JSON.stringify(map)
  return (isLarge) => writeFileSync(path, isLarge ? large : small)
}

const watchPauses = (frame: Frame): Promise<unknown> =>
  frame.evaluate(`{
    let last = performance.now()
    window.longestPause = 0
    setInterval(() => {
      const now = performance.now()
      longestPause = Math.max(longestPause, now - last)
      last = now
    })
  }`)

type Host = 'in DevTools' | 'embedded' | 'embedded, with workers forbidden'

async function measure(chromium: Chromium, host: Host): Promise<Result[]> {
  const inDevTools = host === 'in DevTools'
  const site = await serveSite(inDevTools ? FIXTURE : `${FIXTURE}-embedded`, {
    mode: 'production',
    sourcemap: 'hidden',
    headers: (path) => ({
      ...(path.endsWith('.js') && { sourcemap: `${path}.map` }),
      ...(host.endsWith('forbidden') && { 'content-security-policy': "worker-src 'none'" }),
    }),
  })
  const figures = [
    'the app’s longest pause',
    ...(inDevTools ? ['the panel’s longest pause'] : []),
    'until the line shows',
  ]
  const results = figures.map((figure): Result => ({
    work: `Reading a source map, ${host}: ${figure}`,
    unit: 'ms',
    samples: { '30 MB': [], '1 MB': [] },
  }))
  try {
    const useMap = prepareMaps(site.folder)
    for (let round = 0; round < 2 * ROUNDS; round++) {
      const size = round % 2 ? '1 MB' : '30 MB'
      useMap(size === '30 MB')
      const page = await chromium.open(site.url)
      const panel = await (inDevTools ? chromium.openPanel(page) : embeddedPanel(page))
      await panel.show('Renders')
      await panel.click('.segments button', 'Log')
      const frames = [...new Set([page.mainFrame(), panel.frame])]
      await Promise.all(frames.map(watchPauses))
      const start = performance.now()
      await page.evaluate(`document.getElementById('useState').click()`)
      await panel.waitFor(/state query .*app\.tsx:/)
      const time = performance.now() - start
      const pauses = (await Promise.all(frames.map((frame) => frame.evaluate('longestPause')))) as number[]
      ;[...pauses, time].forEach((sample, index) => results[index]!.samples[size]!.push(sample))
      await page.close()
    }
    return results
  } finally {
    await site.close()
  }
}

export default async function run(): Promise<Result[]> {
  // The app's window lies behind DevTools', where its timers would be slowed.
  const chromium = await launchChromium({ extension: true, args: ['--disable-background-timer-throttling'] })
  try {
    const results: Result[] = []
    for (const host of ['in DevTools', 'embedded', 'embedded, with workers forbidden'] as const)
      results.push(...(await measure(chromium, host)))
    return results
  } finally {
    await chromium.close()
  }
}
