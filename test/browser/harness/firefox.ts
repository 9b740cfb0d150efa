import puppeteer, { type Page } from 'puppeteer-core'
import { findFirefox } from '../../../scripts/chromium.js'
import { buildExtension } from './extension.ts'
import { until } from './panel.ts'

/** Runs in Firefox's own window and rests on its internals. It keeps the panel's frame, once that has loaded. */
const SHOW_PANEL = `(async () => {
  const { require } = ChromeUtils.importESModule('resource://devtools/shared/loader/Loader.sys.mjs')
  const toolbox = await require('devtools/client/framework/devtools').gDevTools.showToolboxForTab(gBrowser.selectedTab)
  const tool = toolbox.getAdditionalTools().find(({ label }) => label === 'Storelens')
  if (!tool) return false
  await toolbox.selectTool(tool.id)
  window.panelFrame = toolbox.doc.getElementById('toolbox-panel-iframe-' + tool.id).contentDocument.querySelector('browser')
  return !!panelFrame?.currentURI?.spec.endsWith('panel.html')
})()`

/** The panel is in another process, where a frame script can reach its `document`. */
const inPanel = (expression: string): string => {
  const script = `try { sendAsyncMessage('result', ((document) => ${expression})(content.document)) }
    catch (error) { sendAsyncMessage('result', String(error)) }`
  return `new Promise((resolve) => {
    const { messageManager } = panelFrame
    messageManager.addMessageListener('result', function hear({ data }) {
      messageManager.removeMessageListener('result', hear)
      resolve(data)
    })
    messageManager.loadFrameScript(${JSON.stringify(`data:,${encodeURIComponent(script)}`)}, false)
  })`
}

/** Firefox with the extension. Puppeteer does not list DevTools there, so they are reached through BiDi itself. */
export async function launchFirefox(prefs: Record<string, unknown> = {}) {
  const folder = await buildExtension('firefox')
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: await findFirefox(),
    args: ['--remote-allow-system-access'],
    extraPrefsFirefox: prefs,
    timeout: 120_000,
  })
  await browser.installExtension(folder)
  const { connection } = browser as any

  async function evaluate(context: string, expression: string): Promise<any> {
    const { result } = await connection.send('script.evaluate', {
      expression,
      target: { context },
      awaitPromise: true,
    })
    if (result.type !== 'success') throw new Error(result.exceptionDetails.text)
    return result.result.value
  }

  return {
    browser,
    /** Opens DevTools on a page. Returns the function that evaluates an expression in the panel. */
    async openPanel(page: Page) {
      await page.bringToFront()
      const { result } = await connection.send('browsingContext.getTree', { 'moz:scope': 'chrome' })
      const { context } = result.contexts[0]
      await until(() => evaluate(context, SHOW_PANEL))
      return (expression: string) => evaluate(context, inPanel(expression))
    },
  }
}
