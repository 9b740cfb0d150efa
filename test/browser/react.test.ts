import { createElement } from 'react'
import { renderToString } from 'react-dom/server'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { App } from './fixtures/hydration/app.tsx'
import { launchChromium, serveSite, type Chromium } from './harness/index.ts'

let chromium: Chromium
beforeAll(async () => void (chromium = await launchChromium()))
afterAll(() => chromium.close())

describe.each([18, 19] as const)('React %i', (react) => {
  test('typing in the middle of a controlled input keeps the caret, by any way of writing', async ({
    onTestFinished,
  }) => {
    const site = await serveSite('test/browser/fixtures/caret', { react })
    onTestFinished(site.close)
    const page = await chromium.open(site.url)
    await page.waitForSelector('textarea')
    const results = {}
    for (const field of await page.$$('input, textarea')) {
      await field.evaluate((element) => (element.focus(), element.setSelectionRange(1, 1)))
      await page.keyboard.type('bc')
      Object.assign(
        results,
        await field.evaluate(({ id, value, selectionStart }) => ({ [id]: `${value} ${selectionStart}` })),
      )
    }
    const ways = ['action', 'async', 'update', 'set', 'setState', 'state', 'batch', 'useField', 'useInput']
    expect(results).toEqual(Object.fromEntries(ways.map((way) => [way, 'abcd 3'])))
    expect(page.errors).toEqual([])
  })

  test('server markup hydrates without a mismatch, and the browser’s state shows right after', async ({
    onTestFinished,
  }) => {
    const site = await serveSite('test/browser/fixtures/hydration', { react })
    onTestFinished(site.close)
    const page = await chromium.open(site.url)
    const html = renderToString(createElement(App))
    expect(html.replace(/<.*?>/g, '')).toBe('guest 2 1/2 1')
    const fromServer = await page.evaluateHandle((markup) => (window as any).hydrate(markup), html)
    const text = () => page.$eval('#root', (root) => root.textContent)
    await expect.poll(text, { timeout: 20_000 }).toBe('guest 10 5/10 5')
    await page.evaluate(() => (window as any).counter.set('n', 6))
    await expect.poll(text, { timeout: 20_000 }).toBe('guest 12 6/12 6')
    expect(await fromServer.evaluate((element) => element.isConnected)).toBe(true)
    expect(page.errors).toEqual([])
  })
})
