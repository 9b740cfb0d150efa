import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { watchPage } from 'storelens/e2e'
import { expect, test } from 'vitest'
import { storelens } from '../../cli/storelens.ts'
import { launchChromium, serveSite } from '../harness/index.ts'

test('one wasteful click and then 5,400 harmless commits fail the gate, with the finding', async ({
  onTestFinished,
}) => {
  const folder = await mkdtemp(join(tmpdir(), 'storelens-full-log-'))
  const site = await serveSite('test/browser/fixtures/full-log', { mode: 'production', sourcemap: true })
  const chromium = await launchChromium()
  onTestFinished(
    async () => void (await Promise.all([site.close(), chromium.close(), rm(folder, { recursive: true })])),
  )

  async function record(query: string, commits: number): Promise<string> {
    const page = await chromium.browser.newPage()
    const lens = await watchPage(page)
    await page.goto(site.url + query)
    await page.locator('#add').click()
    await page.evaluate(`(async () => {
      for (let click = 0; click < ${commits}; click++) await document.getElementById('count').click()
    })()`)
    const file = join(folder, `${commits}.json`)
    await lens.save(file)
    await page.close()
    return file
  }

  const { status, out } = await storelens([
    'report',
    await record('?fault', 5400),
    '--against',
    await record('', 0),
  ])
  expect([status, out]).toEqual([
    1,
    expect.stringMatching(/^Renders: 4 → 5,405,.*New\s+\S+\s+equal-prop: 1 render of Row/s),
  ])
})
