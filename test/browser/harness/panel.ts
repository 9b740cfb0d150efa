import { mkdirSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import type { ElementHandle, Frame, Page } from 'puppeteer-core'
import { root } from '../../../scripts/entries.js'

const PATIENCE_MS = 30_000

/** Polls until `read` gives something truthy. `describe` says what was there instead. */
export async function until<Found>(
  read: () => Found | Promise<Found>,
  describe: () => string | Promise<string> = () => `${read}`,
): Promise<NonNullable<Found>> {
  for (const deadline = Date.now() + PATIENCE_MS; ;) {
    const found = await read()
    if (found) return found
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${await describe()}`)
    await new Promise((later) => setTimeout(later, 50))
  }
}

export type Panel = ReturnType<typeof drivePanel>

/**
 * Reads and works a panel, the same in DevTools and embedded. `window` is the page that shows it, for its
 * keyboard and its screenshots, and `findRoot` runs in `frame`.
 */
export function drivePanel(window: Page, frame: Frame, findRoot: () => ParentNode | null | undefined) {
  const inRoot = async <Result>(run: (root: ParentNode, ...args: string[]) => Result, ...args: string[]) =>
    frame.evaluateHandle(
      `(${run})((${findRoot})() ?? document.createElement('div'), ...${JSON.stringify(args)})`,
    )

  /** The visible text of all that a selector finds, with runs of white space as one space. */
  async function texts(selector: string): Promise<string[]> {
    const handle = await inRoot(
      (root, wanted) =>
        [...root.querySelectorAll<HTMLElement>(wanted!)].map((found) =>
          found.innerText.replace(/\s+/g, ' ').trim(),
        ),
      selector,
    )
    return handle.jsonValue() as Promise<string[]>
  }

  const text = async (): Promise<string> => (await texts(':not(* > *, style, [hidden]), body > *')).join(' ')

  /** Waits for the first element that the selector finds and whose text or label has `label` in it. */
  const find = (selector: string, label = ''): Promise<ElementHandle<HTMLElement>> =>
    until(
      async () => {
        const handle = await inRoot(
          (root, wanted, words) =>
            [...root.querySelectorAll<HTMLElement>(wanted!)].find((found) =>
              `${found.innerText} ${found.ariaLabel ?? ''} ${found.title}`
                .replace(/\s+/g, ' ')
                .includes(words!),
            ),
          selector,
          label,
        )
        return handle.asElement() as ElementHandle<HTMLElement> | null
      },
      async () => `${selector} with "${label}". The panel shows: ${await text()}`,
    )

  /** A live list may redraw an element between finding and clicking it. Puppeteer then throws before it clicks. */
  async function click(selector: string, label?: string): Promise<void> {
    await until(
      async () => {
        const element = await find(selector, label)
        try {
          await element.click()
          return true
        } catch (error) {
          if (await element.evaluate(({ isConnected }) => isConnected)) throw error
          return false
        }
      },
      () => `${selector} with "${label}" to stay long enough to be clicked`,
    )
  }

  return {
    window,
    frame,
    text,
    texts,
    find,
    click,
    show: (tab: string) => click('[role=tab]', tab),
    /** Waits until the panel shows each of these, and returns its text. */
    waitFor: (...wanted: (string | RegExp)[]): Promise<string> =>
      until(
        async () => {
          const shown = await text()
          return (
            wanted.every((part) => (typeof part === 'string' ? shown.includes(part) : part.test(shown))) &&
            shown
          )
        },
        async () => `${wanted.join(', ')}. The panel shows: ${await text()}`,
      ) as Promise<string>,
    waitForNo: (unwanted: string) =>
      until(
        async () => !(await text()).includes(unwanted),
        async () => `"${unwanted}" to go. The panel shows: ${await text()}`,
      ),
    /** Writes `.cache/screenshots/<name>.png`, and returns its path. */
    async screenshot(name: string): Promise<string> {
      const path = resolve(root, '.cache/screenshots', `${name}.png`)
      mkdirSync(dirname(path), { recursive: true })
      await window.screenshot({ path })
      return path
    },
  }
}

/** The panel that the page mounted, once it is open. */
export async function embeddedPanel(page: Page, frame: Frame = page.mainFrame()): Promise<Panel> {
  const panel = drivePanel(page, frame, () => document.querySelector('[data-storelens-panel]')?.shadowRoot)
  await panel.find('[role=tab]')
  return panel
}
