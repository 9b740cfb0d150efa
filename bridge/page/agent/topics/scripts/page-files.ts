// Fetches with the page's own rights: in the page for an embedded panel, and in the content script for the extension.
import {
  isWebAddress,
  mapAddressOf,
  VITE_CLIENT,
  viteImportsOf,
  withoutQuery,
} from '../../../../protocol/script-links.ts'
import { MOST_BYTES, TOO_LARGE, type Load } from '../../../../protocol/script-files.ts'
import { followScripts } from './loaded-scripts.ts'

export interface PageFiles {
  /** The addresses of the page's scripts, without their queries. */
  scripts(): string[]
  /** Refuses all but these scripts, and what those that it has loaded name. */
  load: Load
  /** Ends the requests that are under way. */
  close(): void
}

const PATIENCE_MS = 30_000
const NATIVE_FETCH = /^function fetch\(\) \{\s+\[native code\]\s+\}$/

/** An app, or its monitoring, may have wrapped `fetch`. An empty frame has one that nobody has touched. */
function untouchedFetch(): { fetch: typeof fetch; release(): void } {
  if (NATIVE_FETCH.test(Function.prototype.toString.call(fetch)))
    return { fetch: fetch.bind(globalThis), release() {} }
  const holder = document.createElement('storelens-fetch')
  holder.hidden = true
  const frame = holder.attachShadow({ mode: 'closed' }).appendChild(document.createElement('iframe'))
  document.documentElement.append(holder)
  const inside = frame.contentWindow!
  return { fetch: inside.fetch.bind(inside), release: () => holder.remove() }
}

/** Stops at the limit, whatever length the server has claimed. */
async function readBody(response: Response, onProgress: () => void): Promise<string> {
  if (Number(response.headers.get('content-length')) > MOST_BYTES) throw new Error(TOO_LARGE)
  const reader = response.body?.getReader()
  const decoder = new TextDecoder()
  let text = ''
  for (let bytes = 0, part; (part = (await reader?.read())?.value); onProgress()) {
    if ((bytes += part.length) > MOST_BYTES) throw new Error(TOO_LARGE)
    text += decoder.decode(part, { stream: true })
  }
  return text + decoder.decode()
}

/** `givenFetch` is for a world of its own, where the app has wrapped nothing. */
export function openPageFiles(givenFetch?: typeof fetch): PageFiles {
  const scripts = followScripts()
  const named = new Set<string>()
  const requests = new Set<AbortController>()
  let fetcher = givenFetch && { fetch: givenFetch, release() {} }
  let closed = false

  const load: Load = async (address, kind) => {
    const loaded = scripts.list()
    const url = loaded.get(address) ?? (named.has(address) ? address : undefined)
    if (closed) throw new Error('the panel was closed')
    if (!url) throw new Error('the page does not use this file')

    const request = new AbortController()
    let timer: ReturnType<typeof setTimeout> | undefined
    const wait = (): void => {
      clearTimeout(timer)
      timer = setTimeout(() => request.abort(), PATIENCE_MS)
    }
    try {
      requests.add(request)
      wait()
      // The browser's cache has the script that the page ran, even if the server has a newer one.
      const cache = kind === 'script' ? 'force-cache' : 'no-cache'
      const response = await (fetcher ??= untouchedFetch())
        .fetch(url, { cache, signal: request.signal })
        .catch(() => {
          throw new Error(
            request.signal.aborted
              ? 'the server did not answer'
              : 'the request failed, or CORS or a CSP forbids it',
          )
        })
      if (!response.ok) throw new Error(`the server answered ${response.status}`)
      const { headers } = response
      const text = await readBody(response, wait)
      const file = {
        text,
        mapHeader: headers.get('sourcemap') ?? headers.get('x-sourcemap') ?? undefined,
        redirectedTo: response.redirected ? withoutQuery(response.url) : undefined,
      }
      if (kind !== 'script') return file
      const map = mapAddressOf(address, file)
      if (map && isWebAddress(map)) named.add(map)
      if ([...loaded.keys()].some((script) => script.endsWith(VITE_CLIENT)))
        for (const imported of viteImportsOf(address, text)) named.add(imported)
      return file
    } finally {
      clearTimeout(timer)
      request.abort()
      requests.delete(request)
    }
  }

  return {
    scripts: () => [...scripts.list().keys()],
    load,
    close() {
      closed = true
      scripts.stop()
      for (const request of requests) request.abort()
      fetcher?.release()
    },
  }
}
