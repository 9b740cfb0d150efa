import { afterAll, beforeAll, onTestFinished } from 'vitest'
import {
  embeddedPanel,
  launchChromium,
  serveSite,
  type AppPage,
  type Chromium,
  type Panel,
  type Site,
} from '../harness/index.ts'

export const HOSTS = ['DevTools', 'the embedded panel'] as const

export const STRICT_POLICY =
  "default-src 'none'; script-src 'self'; img-src 'self'; connect-src 'self'; require-trusted-types-for 'script'; trusted-types 'none'"

/** The extension on a development build, or the embedded panel on a production build without the extension. */
export function useHost(name: (typeof HOSTS)[number]) {
  const inDevTools = name === 'DevTools'
  const host = {
    inDevTools,
    file: inDevTools ? 'index.html' : 'staging.html',
    strict: false,
    site: undefined! as Site,
    chromium: undefined! as Chromium,
    async openPage(url = host.site.url + host.file): Promise<AppPage> {
      const page = await host.chromium.open(url)
      onTestFinished(() => page.close())
      return page
    },
    openPanel: (page: AppPage): Promise<Panel> =>
      inDevTools ? host.chromium.openPanel(page) : embeddedPanel(page),
  }
  beforeAll(async () => {
    host.site = await serveSite('test/browser/fixtures/bridge', {
      mode: inDevTools ? 'development' : 'production',
      headers: () => (host.strict ? { 'content-security-policy': STRICT_POLICY } : undefined),
    })
    host.chromium = await launchChromium({ extension: inDevTools })
  })
  afterAll(async () => {
    await host.chromium?.close()
    await host.site?.close()
  })
  return host
}

/** Opens the row of a value tree that has this text. */
export async function openRow(panel: Panel, text: string): Promise<void> {
  const row = await panel.find('[role=treeitem][aria-expanded=false]', text)
  await (await row.$('.twisty'))!.click()
}
