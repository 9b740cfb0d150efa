// The words that the rules share. Names from the app are code spans.
import { codeSpan } from '../../protocol/code-spans.ts'
import type { Place } from '../../protocol/source.ts'
import type { KnownComponent } from '../report/components.ts'
import type { Line } from '../report/cures.ts'

export const capitalised = (text: string): string => text.replace(/^./, (letter) => letter.toUpperCase())

export const joined = (parts: readonly string[]): string =>
  parts.length > 1 ? `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}` : (parts[0] ?? '')

/** Up to three names, as in "`a`, `b` and 2 more". */
export function listNames(names: Iterable<string>): string {
  const all = [...new Set(names)]
  const shown = all.slice(0, 3).map((name) => (name ? codeSpan(name) : 'the whole state'))
  return joined(all.length > 3 ? [...shown, `${all.length - 3} more`] : shown) || 'the state'
}

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`

const fileName = ({ file }: Place): string => file.split(/[\\/]/).at(-1)!

/** As "`List.tsx:17`". */
export const codeOfPlace = (at: Place): string => codeSpan(`${fileName(at)}:${at.line}`)

/** As "`List` (`List.tsx:17`)". */
export function codeOfLine({ holder, at }: Pick<Line, 'holder' | 'at'>): string {
  const name = holder === 'the root' ? holder : codeSpan(holder)
  return at ? `${name} (${codeOfPlace(at)})` : name
}

/** One of two components of one name also gets its package or its line. */
export function codeOfComponent({ name, hasNamesake, library, source }: KnownComponent): string {
  if (!hasNamesake) return codeSpan(name)
  return library ? `${codeSpan(name)} from ${codeSpan(library)}` : codeOfLine({ holder: name, at: source })
}

/** As "`useLocation()`". */
export const codeOfCall = (hook: string): string => codeSpan(`${hook}()`)
