import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import { expect, onTestFinished, test } from 'vitest'
import { launchFirefox } from '../harness/firefox.ts'
import { buildExtension, serveSite, until } from '../harness/index.ts'
import { STRICT_POLICY } from './hosts.ts'

test('the Firefox build passes web-ext lint', async () => {
  const command = [
    'node_modules/web-ext/bin/web-ext.js',
    'lint',
    '--output=json',
    '--source-dir',
    await buildExtension('firefox'),
  ]
  const { stdout } = await promisify(execFile)(process.execPath, command, {
    env: { ...process.env, NO_UPDATE_NOTIFIER: '1' },
  })
  const { errors } = JSON.parse(stdout)
  expect(errors).toEqual([])
})

test('in Firefox the real panel shows the page, moves it through time and follows a reload', async () => {
  const site = await serveSite('test/browser/fixtures/bridge', {
    headers: () => ({ 'content-security-policy': STRICT_POLICY }),
  })
  onTestFinished(site.close)
  const firefox = await launchFirefox()
  onTestFinished(() => firefox.browser.close())
  const page = await firefox.browser.newPage()
  await page.goto(site.url)
  await page.evaluate('counter.actions.add(2)')

  const inPanel = await firefox.openPanel(page)
  const text = () => inPanel(`document.body.innerText.replace(/\\s+/g, ' ')`)
  const shows = (wanted: string) =>
    until(
      async () => (await text()).includes(wanted),
      async () => `${wanted} in ${await text()}`,
    )
  const click = (label: string) =>
    inPanel(
      `[...document.querySelectorAll('button')].find((one) => (one.ariaLabel ?? one.textContent) === '${label}').click()`,
    )

  await shows('count 2')
  await page.click('#root button')
  await shows('count 3')
  await click('Renders')
  await shows('counter.add')
  await click('Timeline')
  await shows('counter.add(1, React event click)')
  await click('Step back')
  await until(() => page.evaluate(`root.textContent === '2'`))
  await click('Stores')
  await page.reload()
  await shows('count 0')
  await page.goto(`${site.url}empty.html`)
  await shows('No stores on this page')
})
