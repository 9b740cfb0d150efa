import { isWebAddress } from '../../../../protocol/script-links.ts'
import { withoutQueries } from '../../../values/addresses.ts'

const SCRIPT_PATH = /\.(?:[cm]?[jt]sx?)(?:[?#]|$)/

/** A preloaded module is listed under `link` or `other`, and so are styles and fonts. */
const isScript = ({ initiatorType, name }: PerformanceResourceTiming): boolean =>
  initiatorType === 'script' ||
  ((initiatorType === 'link' || initiatorType === 'other') && SCRIPT_PATH.test(name))

export interface LoadedScripts {
  /** From each address as a stack's is reported, without its query, to the whole one. The page's own origin is first. */
  list(): ReadonlyMap<string, string>
  stop(): void
}

/** Follows the scripts that the browser says this page has loaded. */
export function followScripts(onNew?: () => void): LoadedScripts {
  const scripts = new Map<string, string>()
  const add = (address: string): unknown =>
    isWebAddress(address) && scripts.set(withoutQueries(address), address)
  function addEntries(entries: PerformanceEntryList = []): void {
    for (const entry of entries as PerformanceResourceTiming[]) if (isScript(entry)) add(entry.name)
  }

  // A server and a test's DOM have no such entries.
  const isTimed =
    'document' in globalThis && globalThis.PerformanceObserver?.supportedEntryTypes?.includes('resource')
  const observer = isTimed
    ? new PerformanceObserver((entries) => {
        const { size } = scripts
        addEntries(entries.getEntries())
        if (scripts.size > size) onNew?.()
      })
    : undefined
  observer?.observe({ type: 'resource' })
  if (isTimed) addEntries(performance.getEntriesByType?.('resource'))

  return {
    list() {
      addEntries(observer?.takeRecords())
      for (const { src } of globalThis.document?.scripts ?? []) add(src)
      const isOwn = (address: string): number => Number(address.startsWith(`${location.origin}/`))
      return new Map([...scripts].sort(([a], [b]) => isOwn(b) - isOwn(a)))
    },
    stop: () => observer?.disconnect(),
  }
}
