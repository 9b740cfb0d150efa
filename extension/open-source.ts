import { withoutQuery } from '../bridge/protocol/script-links.ts'
import type { Place } from '../bridge/analysis/places/types.ts'

/** What Chrome has and Firefox has not. The polyfill does not know it. */
interface DevTools {
  inspectedWindow: { getResources?(done: (resources: { url: string; type?: string }[]) => void): void }
  panels: {
    openResource?(
      url: string,
      line: number,
      column: number,
      done: (status?: { isError?: boolean }) => void,
    ): void
  }
}

const { inspectedWindow, panels } = (globalThis as unknown as { chrome: { devtools: DevTools } }).chrome
  .devtools

const reveal = (url: string, { line, column }: Place): Promise<boolean> =>
  new Promise((done) => panels.openResource!(url, line - 1, column - 1, (status) => done(!status?.isError)))

/** Shows a place in Sources. DevTools has its own address for each source of a map, which ends in the same path. */
export async function openSource(place: Place, script: Place | undefined): Promise<boolean> {
  if (!panels.openResource || !inspectedWindow.getResources) return false
  if (script && withoutQuery(script.file) === place.file && /^[\w-]+:/.test(place.file))
    return reveal(script.file, script)
  const resources = await new Promise<{ url: string; type?: string }[]>((done) =>
    inspectedWindow.getResources!(done),
  )
  const end = encodeURI(place.file).replace(/^\/?/, '/')
  const alike = resources
    .filter(({ url }) => [url, encodeURI(url)].some((form) => withoutQuery(form).endsWith(end)))
    .sort((a, b) => a.url.length - b.url.length)
  // Vite's dev server gives a module the address of its source, and DevTools then opens only the module.
  const served = new Set(alike.flatMap(({ url, type }) => (type === 'sm-script' ? [] : url)))
  const source = alike.find(({ url }) => !served.has(url) && url !== script?.file)
  if (source) return reveal(source.url, place)
  return !!script && alike.length > 0 && reveal(script.file, script)
}
