import { isWebAddress, withoutQuery } from '../protocol/script-links.ts'
import { MOST_BYTES, TOO_LARGE, type LoadedFile } from '../protocol/script-files.ts'
import { callFrame, loadedFrames, within, type DrivenPage } from './driver.ts'

const FETCH_MS = 30_000

/** A response, of either driver. */
interface DrivenResponse {
  url(): string
  ok(): boolean
  status(): number
  headers(): Record<string, string>
  text(): Promise<string>
  request(): { resourceType(): string }
  serverAddr?(): Promise<{ ipAddress?: string } | null>
  remoteAddress?(): { ip?: string }
}

/** Playwright has `request`, and Puppeteer `cookies`. */
interface PageWithSession {
  request?: { get(address: string, options: object): Promise<DrivenResponse & { dispose(): Promise<void> }> }
  cookies?(address: string): Promise<{ name: string; value: string }[]>
}

/** The scripts of one build of the site, by their addresses without queries, and then by the whole ones. */
export type Build = Map<string, Map<string, LoadedFile>>

const NOT_FOUND = 'the server answered 404'

function checkAnswer(status: number, length: unknown): void {
  if (status !== 200) throw new Error(`the server answered ${status}`)
  if (Number(length) > MOST_BYTES) throw new Error(TOO_LARGE)
}

/** With the browser's cookies but not through it, so the app sees no request and its CSP is not broken. */
async function fetchOutside({ request, cookies }: PageWithSession, address: string): Promise<string> {
  if (request) {
    const response = await request.get(address, { maxRedirects: 0, timeout: FETCH_MS })
    try {
      checkAnswer(response.status(), response.headers()['content-length'])
      return await response.text()
    } finally {
      await response.dispose()
    }
  }
  // A page that has closed has no cookies to give.
  const cookie = (await cookies!(address).catch(() => []))
    .map(({ name, value }) => `${name}=${value}`)
    .join('; ')
  const signal = AbortSignal.timeout(FETCH_MS)
  const response = await fetch(address, { headers: cookie ? { cookie } : {}, redirect: 'manual', signal })
  checkAnswer(response.status, response.headers.get('content-length'))
  return response.text()
}

/** Keeps each script as the browser got it, which outlasts a login, a route and the page itself. */
export function followSiteFiles(page: DrivenPage, channel: string) {
  const session = page as PageWithSession
  /** The origins that a server answered for, and those with a script that a route or a service worker gave. */
  const [served, routed] = [new Set<string>(), new Set<string>()]
  const reading = new Set<Promise<void>>()
  /** From a script's address without its query to where the browser was sent on to. */
  const redirects = new Map<string, string>()
  let build: Build = new Map()

  async function keep(response: DrivenResponse): Promise<void> {
    const address = response.url()
    const isScript = response.request().resourceType() === 'script'
    if (!isWebAddress(address) || (!isScript && response.request().resourceType() !== 'document')) return
    const { location } = response.headers()
    if (isScript && location && !response.ok())
      redirects.set(withoutQuery(address), new URL(location, address).href)
    const [text, server] = await Promise.all([
      isScript && (response.ok() || response.status() === 304) ? response.text() : undefined,
      response.serverAddr?.().then((found) => found?.ipAddress) ?? response.remoteAddress?.().ip,
    ])
    if (server) served.add(new URL(address).origin)
    else if (isScript) routed.add(new URL(address).origin)
    if (text === undefined) return
    const path = withoutQuery(address)
    if ((build.get(path)?.get(address)?.text ?? text) !== text) build = new Map(build)
    const { sourcemap, 'x-sourcemap': older } = response.headers()
    build.set(path, new Map(build.get(path)).set(address, { text, mapHeader: sourcemap ?? older }))
  }

  function onResponse(response: DrivenResponse): void {
    const work = keep(response)
      .catch(() => {})
      .finally(() => reading.delete(work))
    reading.add(work)
  }
  page.on('response', onResponse)

  async function fetchInside(address: string): Promise<string> {
    const frames = loadedFrames(page)
    const frame = frames.find((one) => one.url().startsWith(`${new URL(address).origin}/`)) ?? frames[0]!
    const answer = await within(FETCH_MS, callFrame(frame, channel, 'fetch', address)).catch(() => {})
    if (!answer) throw new Error('the request failed, or CORS or a CSP forbids it')
    checkAnswer(answer.status, answer.text.length)
    return answer.text
  }

  /** Only a server that the page itself has reached is asked from outside. The browser decides on any other. */
  async function fetchText(address: string): Promise<string> {
    const { origin } = new URL(address)
    if (!served.has(origin)) return fetchInside(address)
    const outside = (): Promise<string> =>
      fetchOutside({ request: session.request, cookies: session.cookies?.bind(page) }, address)
    if (routed.has(origin)) return fetchInside(address).catch(outside)
    // The page may have rights that its cookies do not give.
    return outside().catch((error: Error) => {
      if (error.message === NOT_FOUND || error.message === TOO_LARGE) throw error
      return fetchInside(address)
    })
  }

  return {
    /** It is another object once a script has changed at its address. */
    build: (): Build => build,
    /** A response that never ends is not waited for. */
    whenRead: (ms: number): Promise<unknown> => within(ms, Promise.all(reading)).catch(() => {}),
    /** The resolver asks only for the page's scripts and for what they name. */
    async load(from: Build, asked: string): Promise<LoadedFile> {
      let address = asked
      for (let left = redirects.size; left && !from.has(withoutQuery(address)); left--)
        address = redirects.get(withoutQuery(address)) ?? address
      const versions = from.get(withoutQuery(address))
      const file = versions?.get(address) ?? [...(versions?.values() ?? [])].at(-1)
      if (!file) return { text: await fetchText(asked) }
      return address === asked ? file : { ...file, redirectedTo: withoutQuery(address) }
    },
    stop: (): void => void page.off('response', onResponse),
  }
}
