import { deepStrictEqual, match, strictEqual } from 'node:assert/strict'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Page } from 'puppeteer-core'
import { TOOLS, buildApp, serve, type Build, type Served, type Tool } from '../hosting/serve.ts'
import { openTab } from '../session.ts'
import { APPS } from '../steps.ts'
import type { Part } from './part.ts'

const BUNDLERS = ['turbopack', 'webpack'] as const

/** Next.js with a bundler and an `APP_ENV`, and a folder of its own for what it builds. */
function nextWith(bundler: (typeof BUNDLERS)[number], appEnv?: string): Tool {
  const { build, development, env } = TOOLS.next
  return {
    ...TOOLS.next,
    build: [...build, `--${bundler}`],
    development: [...development, `--${bundler}`],
    env: { ...env, DIST_DIR: `.next-${bundler}-${appEnv ?? 'plain'}`, ...(appEnv && { APP_ENV: appEnv }) },
  }
}

async function shows(page: Page, selector: string, text: string): Promise<void> {
  await page.bringToFront()
  await page
    .waitForFunction(
      (where, wanted) => document.querySelector(where)?.textContent === wanted,
      { polling: 100 },
      selector,
      text,
    )
    .catch(async (cause: unknown) => {
      const shown = await page.evaluate((where) => document.querySelector(where)?.textContent, selector)
      throw new Error(`${selector} shows "${shown}", not "${text}".`, { cause })
    })
}

async function checkRequests(url: string): Promise<void> {
  await Promise.all(
    ['ada', 'bo'].map(async (user) => {
      const html = await (await fetch(`${url}wishes?user=${user}`)).text()
      match(html, new RegExp(`<h1>Wishes of ${user}</h1><p id="items">loading: </p>`))
    }),
  )
}

/** Runs in the page. The stored text names a list's items by their indexes, and equal ones have the same. */
const hasStoredTwoItems = (): Promise<boolean> =>
  new Promise((resolve) => {
    const opening = indexedDB.open('storelens')
    opening.onsuccess = () => {
      const request = opening.result.transaction('state').objectStore('state').get('wishes:ada')
      request.onsuccess = () => resolve(/\[(\d+),\1\]/.test(request.result))
      opening.result.close()
    }
  })

async function checkPersistAndUndo(page: Page): Promise<void> {
  for (const items of ['tea', 'tea,tea']) {
    await page.click('#wish')
    await shows(page, '#items', `ready: ${items}`)
  }
  await page.waitForFunction(hasStoredTwoItems, { polling: 100 })
  await page.reload()
  await shows(page, '#items', 'ready: tea,tea')
  await page.click('#undo')
  await shows(page, '#items', 'ready: tea')
  await page.click('#bo')
  await shows(page, 'h1', 'Wishes of bo')
  await shows(page, '#items', 'ready: ')
  await page.goBack()
  await shows(page, '#items', 'ready: tea')
}

/** `presses` and the note are not stored, so only the hot reload can keep them. */
async function checkHotReload(page: Page, folder: string, other: Page): Promise<void> {
  const originals = new Map<string, string>()
  async function edit(name: string, from: string, to: string): Promise<void> {
    const file = join(folder, 'stores', name)
    const text = readFileSync(file, 'utf8')
    if (!originals.has(file)) originals.set(file, text)
    const stamp = JSON.stringify(`${name} ${to}`)
    writeFileSync(file, `${text.replace(from, to)}\nglobalThis.lastEdit = ${stamp}\n`)
    for (const tab of [page, other])
      await tab.waitForFunction(`globalThis.lastEdit === ${stamp}`, { polling: 100 })
    // React swaps the components a moment after the module has run.
    await page.waitForNetworkIdle({ idleTime: 1000 })
  }
  try {
    await shows(other, '#items', 'ready: tea')
    await page.bringToFront()
    await page.type('#note', 'unsaved')
    await page.click('#volume')
    await edit('volume.js', '+= 1', '+= 10')
    await edit('volume.js', '+= 10', '+= 100')
    await page.click('#volume')
    await shows(page, '#volume', '101 in 2')

    await edit('wishes.js', "'tea'", "'cocoa'")
    await page.click('#wish')
    await shows(page, '#items', 'ready: tea,cocoa')
    strictEqual(await page.$eval('input', (input) => input.value), 'unsaved')

    // An old store that still ran would hear of the other tab's change too.
    await shows(other, '#volume', '101 in 0')
    await page.evaluate('levelsSeen.length = 0')
    await other.click('#volume')
    await shows(page, '#volume', '201 in 2')
    deepStrictEqual(await page.evaluate('levelsSeen'), [201])
  } finally {
    for (const [file, text] of originals) writeFileSync(file, text)
  }
}

async function checkApp(
  served: Pick<Served, 'url' | 'output'>,
  folder: string,
  build: Build,
  hasPanel = false,
): Promise<void> {
  await checkRequests(served.url)
  const { chromium, page } = await openTab()
  try {
    const errors: string[] = []
    page.on(
      'console',
      (message) => message.type() === 'error' && errors.push(`${message.text()} ${message.location().url}`),
    )
    page.on('pageerror', (error) => errors.push(String(error)))
    const address = `${served.url}wishes?user=ada`
    await page.goto(address)
    await shows(page, '#items', 'ready: ')
    await checkPersistAndUndo(page)
    strictEqual(!!(await page.$('storelens-panel')), hasPanel)
    if (build === 'development') await checkHotReload(page, folder, await chromium.open(address))
    // The shop has no icon file, and Chromium asks for one while Next.js swaps the page's head.
    deepStrictEqual(
      errors.filter((error) => !error.endsWith('/favicon.ico')),
      [],
    )
    deepStrictEqual(served.output().match(/storelens: .*/g), null)
  } finally {
    await chromium.close()
  }
}

/** The kilobytes of the scripts that a build has for browsers, and whether any of them has the panel's or the bridge's code. */
function inspect(dist: string): { kB: number; hasDevtools: boolean } {
  const scripts = readdirSync(join(dist, 'static'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.js'))
    .map((name) => readFileSync(join(dist, 'static', name), 'utf8'))
    .join('')
  return {
    kB: Math.round(scripts.length / 1000),
    hasDevtools: /storelens-panel|storelens\.agent/.test(scripts),
  }
}

async function passes(name: string, check: () => Promise<string | void>): Promise<boolean> {
  try {
    console.log(`  ${name.padEnd(20)} ${(await check()) ?? 'passes'}`)
    return true
  } catch (error) {
    console.log(`  ${name.padEnd(20)} FAILS`, error)
    return false
  }
}

/** The library in the Next.js shop: a store for each request, persist, undo, hot reload, and the panel in staging only. */
export const checkLibrary: Part = async ({ app, build, folder, ...served }) => {
  if (app !== APPS.next) {
    console.log('  Only the Next.js shop uses the library.')
    return true
  }
  let passed = true
  for (const appEnv of build === 'production' ? [undefined, 'staging'] : [undefined]) {
    for (const bundler of BUNDLERS) {
      const isServed = bundler === 'turbopack' && !appEnv
      const tool = isServed ? TOOLS.next : nextWith(bundler, appEnv)
      const check = async (): Promise<string | void> => {
        if (!isServed && build === 'production') buildApp(folder, tool)
        const own = isServed ? undefined : await serve(folder, tool, build)
        await checkApp(own ?? served, folder, build, !!appEnv).finally(own?.close)
        if (build === 'development') return
        const { kB, hasDevtools } = inspect(join(folder, (tool as Tool).env?.DIST_DIR ?? '.next'))
        strictEqual(hasDevtools, !!appEnv, `Only a staging build may have the devtools' code, and it must.`)
        return `passes, with ${kB} kB of scripts and ${hasDevtools ? 'the' : 'no'} devtools`
      }
      passed = (await passes(`${bundler} ${appEnv ?? ''}`, check)) && passed
    }
  }
  return passed
}
