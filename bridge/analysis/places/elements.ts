// The line of a JSX element, which only React's development build knows.
import { isReactPackage, plainPath } from './files.ts'
import { baseName } from '../../protocol/script-links.ts'
import { elementByOrder } from './line-maps.ts'
import type { Located, Locator } from './locator.ts'
import { parseStack } from './stack.ts'
import type { Text } from './text.ts'
import type { Place, RawPlace } from './types.ts'

const GIVEN_POSITION = /\blineNumber: (\d+),\s*columnNumber: (\d+)/g
const MOST_SHIFT = 40

/** Some Vite plugins put lines of their own before a file, and the JSX compiler then counts those. */
function shiftOfLines(script: string, source: Text): number | undefined {
  const given = [...script.matchAll(GIVEN_POSITION)].map(
    ([, line, column]) => [Number(line), Number(column)] as const,
  )
  for (let shift = 0; given.length && shift <= MOST_SHIFT; shift++)
    if (given.every(([line, column]) => source.line(line - shift)[column - 1] === '<')) return shift
}

/** React 18 has the file's absolute path. The map that has the same file says where the project begins. */
async function locateGiven(given: Place, locator: Locator): Promise<Located> {
  if (locator.options.stacksMapped) return locator.inFile(given)
  const path = `/${plainPath(given.file)}`
  const scripts = (await locator.scripts.searchable()).reverse()
  const modules = scripts.filter(({ address }) => baseName(address) === baseName(path))
  for (const script of modules.length ? modules : scripts) {
    const content = (await script.text())?.content
    const map = content?.includes(baseName(path)) ? await script.map() : ''
    if (typeof map === 'string') continue
    const [source] = map.sources
      .filter(({ file }) => path.endsWith(`/${file}`))
      .sort((a, b) => b.file.length - a.file.length)
    if (!source) continue
    const shift = modules.length && source.text ? shiftOfLines(content!, source.text) : 0
    if (shift !== undefined) return locator.inSource(source, { ...given, line: given.line - shift })
  }
  const known = [...locator.sources.values()].find(({ file }) => path.endsWith(`/${file}`))
  return known ? locator.inSource(known, given) : locator.inFile(given)
}

/** The caller of `jsx`, be it the app or a library. React's own frame is the first. */
export async function locateElement(
  { stack, given }: RawPlace,
  locator: Locator,
): Promise<Located | undefined> {
  if (given) return locateGiven(given, locator)
  for (const frame of parseStack(stack ?? '').slice(1)) {
    // Past its limit of stacks, React gives each element one that stands for none.
    if (/UnknownOwner|react.stack.bottom.frame/.test(frame.name)) return
    const found = await locator.frame(frame)
    const isJsxRuntime = isReactPackage(found.library) || /jsx-(dev-)?runtime/.test(found.place.file)
    if (found.owner === 'tooling' || isJsxRuntime) continue
    const exact = found.owner === 'app' ? await elementByOrder(found) : undefined
    return exact ? { ...found, place: found.source!.place(exact) } : found
  }
}
