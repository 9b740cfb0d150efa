// The addresses that a script names. Whoever fetches for the resolver allows these, and the page's scripts, alone.
import type { LoadedFile } from './script-files.ts'

const MAP_KEY = 'sourceMappingURL='
const MAP_COMMENT = /^\/[/*][#@][ \t]*sourceMappingURL=([^\s*'"`]+)(?:\s*\*\/)?/
const COMMENTS = /\/\/.*|\/\*[^]*?\*\//g
const VITE_IMPORT = /(?:^|;)\s*(?:import|export)\s*(?:[^'"`;()=]*?\bfrom\s*)?["'](\/[^'"\s/][^'"\s]*)["']/gm

export const VITE_CLIENT = '/@vite/client'

/** Only other comments may follow the one that counts, so one inside a string is passed over. */
function mapComment(text: string): string | undefined {
  const key = text.lastIndexOf(MAP_KEY)
  const opening = key < 0 ? null : /\/[/*][#@][ \t]*$/.exec(text.slice(Math.max(0, key - 20), key))
  const at = key - (opening?.[0].length ?? 0)
  const comment = opening && MAP_COMMENT.exec(text.slice(at))
  if (!comment) return
  const after = text.slice(at + comment[0].length).replace(COMMENTS, '')
  return ['', '}'].includes(after.trim()) ? comment[1] : undefined
}

/** Where a script says that its map is: a `data:` address, or a whole one. */
export function mapAddressOf(
  script: string,
  { text, mapHeader, redirectedTo }: LoadedFile,
): string | undefined {
  const link = mapHeader || mapComment(text)
  if (!link || link.startsWith('data:')) return link
  try {
    return new URL(link, redirectedTo ?? script).href
  } catch {
    return undefined
  }
}

/** What a module of Vite's dev server imports. A browser lists only a page's first 250 files, and such a page has more. */
export function viteImportsOf(script: string, text: string): string[] {
  if (script.includes('/node_modules/')) return []
  return [...text.matchAll(VITE_IMPORT)]
    .map(([, path]) => new URL(path!, script))
    .filter(({ origin }) => script.startsWith(`${origin}/`))
    .map(({ href }) => href)
}

export const isWebAddress = (address: string): boolean => /^https?:\/\//.test(address)
export const withoutQuery = (address: string): string => address.replace(/[?#].*/s, '')
export const baseName = (address: string): string => withoutQuery(address).split(/[/\\]/).at(-1)!
