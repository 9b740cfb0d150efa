import type { Page } from 'puppeteer-core'
import { TOOLS } from './hosting/serve.ts'

export interface App {
  tool: (typeof TOOLS)[keyof typeof TOOLS]
  /** Resolves once the app can be used. */
  loaded(page: Page): Promise<unknown>
  /** What a person does, in order. Each resolves once its result is on the page. */
  steps: Record<string, (page: Page) => Promise<unknown>>
}

type Point = [x: number, y: number]

/** Waits for the next paint, so that a slow watcher does not get several events folded into one. */
export const painted = (page: Page): Promise<unknown> =>
  page.evaluate('new Promise((done) => requestAnimationFrame(() => setTimeout(done)))')

const shows = (page: Page, selector: string, text: string): Promise<unknown> =>
  page.waitForFunction(
    (where, wanted) => document.querySelector(where)?.textContent?.includes(wanted),
    { polling: 100 },
    selector,
    text,
  )

const has = (page: Page, selector: string): Promise<unknown> => shows(page, selector, '')

async function centreOf(page: Page, selector: string): Promise<Point> {
  return page.$eval(selector, (element): Point => {
    const { x, y, width, height } = element.getBoundingClientRect()
    return [x + width / 2, y + height / 2]
  })
}

async function drag(page: Page, [x, y]: Point, [toX, toY]: Point, moves = 10): Promise<void> {
  await page.mouse.move(x, y)
  await page.mouse.down()
  for (let move = 1; move <= moves; move++) {
    await page.mouse.move(x + ((toX - x) * move) / moves, y + ((toY - y) * move) / moves)
    await painted(page)
  }
  await page.mouse.up()
}

async function type(page: Page, selector: string, text: string): Promise<void> {
  await page.click(selector)
  await page.keyboard.press('End')
  for (const letter of text) {
    await page.keyboard.type(letter)
    await painted(page)
  }
}

const excalidraw: App = {
  tool: TOOLS.vite,
  loaded: (page) => shows(page, '#shapes', 'diamond'),
  steps: {
    async 'draw an ellipse'(page) {
      await page.click('label:has([data-testid=toolbar-ellipse])')
      await drag(page, [400, 350], [560, 450])
      await shows(page, '#shapes', 'ellipse')
    },
    'move it': (page) => drag(page, [480, 350], [680, 400]),
    'colour it': (page) => page.click('[data-testid="color-top-pick-#e03131"]'),
    undo: (page) => page.click('[data-testid=button-undo]'),
    'type a title': (page) => type(page, '#title', ' for May'),
    'switch the theme': (page) => page.click('#theme'),
    async 'open the menu'(page) {
      await page.click('[data-testid=main-menu-trigger]')
      await has(page, '[data-testid=clear-canvas-button]')
    },
  },
}

const node = (id: number): string => `.react-flow__node[data-id="${id}"]`

const flow: App = {
  tool: TOOLS.vite,
  loaded: (page) => has(page, '.react-flow__edge'),
  steps: {
    async 'drag a node'(page) {
      const [x, y] = await centreOf(page, node(7))
      await drag(page, [x, y], [x + 60, y + 30], 20)
      await has(page, '#name')
    },
    'rename it': (page) => type(page, '#name', ' today'),
    async 'tick another'(page) {
      await page.click(`${node(3)} input`)
      await shows(page, '#progress', '1 of 20')
    },
    async 'connect two'(page) {
      await drag(page, await centreOf(page, `${node(1)} .source`), await centreOf(page, `${node(8)} .target`))
      await shows(page, '#progress', '16 links')
    },
    'add a node': (page) => page.click('#add'),
    pan: (page) => drag(page, [600, 560], [660, 600]),
    'hide the map': (page) => page.click('#map'),
  },
}

const admin: App = {
  tool: TOOLS.vite,
  loaded: (page) => shows(page, 'tbody', 'Editorial'),
  steps: {
    async 'select a row'(page) {
      await page.click('tbody input[type=checkbox]')
      await shows(page, 'main', '1 item selected')
    },
    async 'turn the page'(page) {
      await page.click('[aria-label="Go to page 2"]')
      await shows(page, 'tbody', 'part 11')
    },
    async 'open a post'(page) {
      await page.click('tbody a[aria-label=Edit]')
      await page.waitForFunction(`document.querySelector('[role=combobox]')?.value === 'Marketing'`, {
        polling: 100,
      })
    },
    'edit its title': (page) => type(page, '[name=title]', ' (new)'),
    async save(page) {
      await page.click('button[type=submit]')
      await shows(page, 'tbody', '(new)')
      await shows(page, '[role=alert]', 'updated')
    },
  },
}

const next: App = {
  tool: TOOLS.next,
  // The server's HTML is there before React is. The announcer is added once it has hydrated.
  loaded: (page) => has(page, 'next-route-announcer'),
  steps: {
    like: (page) => page.click('.like'),
    async 'add to the cart'(page) {
      await page.click('.add')
      await shows(page, '#total', '€3')
    },
    search: (page) => type(page, '#search', 'tea no'),
    async 'open a product'(page) {
      await page.click('a[href="/products/2"]')
      await shows(page, 'h1', 'Black tea')
    },
    async 'add two'(page) {
      await page.click('#more')
      await page.click('.add')
      await shows(page, '#total', '€23')
    },
    async 'send a review'(page) {
      await type(page, '[name=review]', 'Good')
      await page.click('#send')
      await shows(page, 'output', 'Thank you')
    },
    async 'go back'(page) {
      await page.click('#home')
      await has(page, '#search')
    },
  },
}

/** By the name of its folder in `apps/`. */
export const APPS = { excalidraw, flow, admin, next } satisfies Record<string, App>
export type AppName = keyof typeof APPS
