import type { PageHandle } from '../protocol/injected.ts'

export interface DrivenFrame {
  url(): string
  evaluate(script: string): Promise<unknown>
}

/** A page of Playwright or of Puppeteer. Only what both have is listed, so that neither has to be installed. */
export interface WatchablePage {
  isClosed(): boolean
  frames(): DrivenFrame[]
  exposeFunction(name: string, callback: (...args: never[]) => unknown): Promise<unknown>
}

/** What only one of the two has, or has in another form. */
export interface DrivenPage extends WatchablePage {
  on(event: string, listener: (payload: never) => void): unknown
  off(event: string, listener: (payload: never) => void): unknown
  addInitScript?(script: string): Promise<unknown>
  evaluateOnNewDocument?(script: string): Promise<{ identifier: string }>
  removeScriptToEvaluateOnNewDocument?(identifier: string): Promise<void>
}

export function asDriven(page: WatchablePage): DrivenPage {
  const given = Object(page) as Partial<DrivenPage & PromiseLike<unknown>>
  if (given.frames && given.isClosed && (given.addInitScript || given.evaluateOnNewDocument)) {
    return page as DrivenPage
  }
  const hint = given.then ? ' It was given a promise: await it first.' : ''
  throw new Error(`storelens: watchPage needs a page of Playwright or Puppeteer, as from newPage().${hint}`)
}

/** Runs a script in each future document, before the page's own. Returns the function that ends that. */
export async function addFirstScript(page: DrivenPage, script: string): Promise<() => Promise<void>> {
  if (page.addInitScript) {
    const added = (await page.addInitScript(script)) as { dispose?(): Promise<void> } | undefined
    return async () => added?.dispose?.()
  }
  const { identifier } = await page.evaluateOnNewDocument!(script)
  return async () => page.removeScriptToEvaluateOnNewDocument?.(identifier)
}

/** A lazy frame has no address and no document yet, and a call to it would wait until it has. */
export const loadedFrames = (page: DrivenPage): DrivenFrame[] =>
  page.frames().filter((frame, index) => index === 0 || frame.url())

type Answer<Method extends keyof PageHandle> = Awaited<ReturnType<PageHandle[Method]>> | undefined

/** Calls the injected script in a frame. The answer is `undefined` if the frame's document has none. */
export async function callFrame<Method extends keyof PageHandle>(
  frame: DrivenFrame,
  channel: string,
  method: Method,
  ...args: Parameters<PageHandle[Method]>
): Promise<Answer<Method>> {
  const handle = `globalThis[Symbol.for(${JSON.stringify(channel)})]`
  return (await frame.evaluate(`${handle}?.${method}(...${JSON.stringify(args)})`)) as Answer<Method>
}

/** Rejects if the work takes longer than this. */
export async function within<Result>(ms: number, work: Promise<Result>): Promise<Result> {
  let timer: ReturnType<typeof setTimeout> | undefined
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`no answer within ${ms / 1000} s`)), ms)
  })
  try {
    return await Promise.race([work, late])
  } finally {
    clearTimeout(timer)
  }
}
