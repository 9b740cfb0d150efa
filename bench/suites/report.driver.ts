import { execFileSync, spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { watchPage, type Report } from 'storelens/e2e'
import { root } from '../../scripts/entries.js'
import { launchChromium, serveSite } from '../../test/browser/harness/index.ts'
import { expectEqual, type Result } from '../measure.ts'

const ROUNDS = 7
/** Each wastes 200 renders. A minute's work in a real app has about as many renders as the usual size. */
const CLICKS = { 'ten times': 500, usual: 50 }
const PEAK_MEMORY = `data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))`

async function record(file: string, clicks: number, address: string): Promise<void> {
  const chromium = await launchChromium()
  try {
    const page = await chromium.browser.newPage()
    const lens = await watchPage(page)
    await page.goto(address)
    await page.waitForSelector('#equal-prop')
    for (let click = 0; click < clicks; click++)
      await page.evaluate("document.getElementById('equal-prop').click()")
    await lens.save(file)
  } finally {
    await chromium.close()
  }
}

function measure(file: string, clicks: number): { ms: number; megabytes: number } {
  const args = ['--import', PEAK_MEMORY, `${root}dist/esm/cli/storelens.js`, 'report', file, '--json']
  const start = performance.now()
  const { stdout, stderr } = spawnSync(process.execPath, args, { maxBuffer: Infinity })
  const ms = performance.now() - start
  expectEqual('wasted renders', (JSON.parse(String(stdout)) as Report).findings[0]?.renders, 200 * clicks)
  return { ms, megabytes: Number(stderr) / 1000 }
}

/** The built command, start-up included, on a usual recording and on one ten times as long. */
export default async function (): Promise<Result[]> {
  execFileSync(process.execPath, [`${root}scripts/build-package.js`])
  const folder = mkdtempSync(join(tmpdir(), 'storelens-report-'))
  const site = await serveSite('test/browser/fixtures/faults', { mode: 'production', sourcemap: true })
  try {
    const sizes: { label: string; file: string; clicks: number; runs: ReturnType<typeof measure>[] }[] = []
    for (const [name, clicks] of Object.entries(CLICKS)) {
      const file = join(folder, `${clicks}.json`)
      await record(file, clicks, site.url)
      const label = `${name} (${(statSync(file).size / 1e6).toFixed(1)} MB)`
      sizes.push({ label, file, clicks, runs: [] })
    }
    for (let round = 0; round < ROUNDS; round++) {
      for (const { file, clicks, runs } of sizes) runs.push(measure(file, clicks))
    }
    const limits = { [sizes[1]!.label]: 10 }
    const samplesOf = (figure: 'ms' | 'megabytes'): Result['samples'] =>
      Object.fromEntries(sizes.map(({ label, runs }) => [label, runs.map((run) => run[figure])]))
    return [
      { work: 'storelens report --json: time', unit: 'ms', samples: samplesOf('ms'), limits },
      { work: 'storelens report --json: peak memory', unit: 'MB', samples: samplesOf('megabytes'), limits },
    ]
  } finally {
    await site.close()
    rmSync(folder, { recursive: true })
  }
}
