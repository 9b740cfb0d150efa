import type { Page } from 'puppeteer-core'
import { embeddedPanel, until, type AppPage, type Chromium, type Panel, type Site } from '../harness/index.ts'

export const STRICT_POLICY = {
  'content-security-policy': "default-src 'self'; require-trusted-types-for 'script'; trusted-types 'none'",
}

/** The shop in a tab whose storage is empty. */
export async function openShop(chromium: Chromium, site: Site, query = ''): Promise<AppPage> {
  const page = await chromium.open(`${site.url}nothing`)
  const session = await page.createCDPSession()
  await session.send('Storage.clearDataForOrigin', {
    origin: new URL(site.url).origin,
    storageTypes: 'local_storage',
  })
  page.errors.length = 0
  await page.goto(`${site.url}?${query}`)
  await page.waitForSelector('output')
  return page
}

export async function openShopWithPanel(
  chromium: Chromium,
  site: Site,
  query = '',
): Promise<{ page: AppPage; panel: Panel }> {
  const page = await openShop(chromium, site, `open&${query}`)
  const panel = await embeddedPanel(page)
  await panel.waitFor('items')
  return { page, panel }
}

export const totalBecomes = (page: Page, total: number): Promise<boolean> =>
  until(
    async () => (await page.$eval('output', (output) => output.textContent)) === `${total}`,
    () => `a total of ${total}`,
  )

export async function pressTogether(
  page: Page,
  ...keys: Parameters<Page['keyboard']['down']>[0][]
): Promise<void> {
  for (const key of keys) await page.keyboard.down(key)
  for (const key of keys.toReversed()) await page.keyboard.up(key)
}

/** Replaces what the focused field holds. */
export async function retype(page: Page, text: string): Promise<void> {
  await pressTogether(page, 'Control', 'a')
  await page.keyboard.sendCharacter(text)
}
