import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { buildExtension, launchChromium, serveSite } from '../../test/browser/harness/index.ts'
import { expectEqual, type Result } from '../measure.ts'

const ROUNDS = 31

/** What the extension costs a page that has no stores. */
export default async (): Promise<Result[]> => {
  const script = readFileSync(join(await buildExtension(), 'extension/page.js'))
  const site = await serveSite('test/browser/fixtures/bridge', { mode: 'production' })
  const browsers = [await launchChromium({ extension: true }), await launchChromium()]
  const loads: number[][] = [[], []]
  try {
    const pages = await Promise.all(browsers.map((chromium) => chromium.open(`${site.url}empty.html`)))
    for (let round = 0; round < ROUNDS; round++) {
      for (const [at, page] of pages.entries()) {
        await page.reload()
        const [time, injected] = (await page.evaluate(`[
          performance.getEntriesByType('navigation').map((load) => load.domComplete - load.responseEnd)[0],
          Symbol.for('storelens.agent') in window,
        ]`)) as [number, boolean]
        expectEqual('the page script has run', injected, at === 0)
        loads[at]!.push(time)
      }
    }
  } finally {
    await Promise.all([...browsers, site].map((opened) => opened.close()))
  }
  return [
    {
      work: "Gzipped: the extension's page script",
      unit: 'kB',
      samples: { storelens: [gzipSync(script).length / 1000], target: [20] },
      limits: { target: 1 },
    },
    {
      work: 'Load an empty page that has no stores',
      unit: 'ms',
      samples: { 'with the extension': loads[0]!, without: loads[1]! },
    },
  ]
}
