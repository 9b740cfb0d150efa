// webpack's `cheap` maps know only where each compiled line begins, which is often in the element before.
import type { Located } from './locator.ts'
import type { SourceFile } from './source-file.ts'
import type { SourceMap } from './source-map.ts'
import { walkSyntax } from './syntax.ts'
import type { Position, Text } from './text.ts'

const JSX_NODE = /^JSX(?:Element|Fragment)$/
const JSX_CALL = /\b_?(?:jsxs?|jsxDEV|createElement)\d*\)?\(/g
/** Lines in a row with no mapping, after which a module is taken to have ended. */
const MOST_UNMAPPED = 50

/** Of a source: where each of its elements is, and where the call that makes it ends in the script. */
type Elements = { inSource: number; inScript: number }[]
const known = new WeakMap<SourceFile, Elements>()

/** The last line of a module, in one direction. */
async function edgeOf(source: SourceFile, map: SourceMap, from: number, step: 1 | -1): Promise<number> {
  let edge = from
  for (let line = from + step; line > 0 && Math.abs(line - edge) <= MOST_UNMAPPED; line += step) {
    const mapping = await map.at({ line, column: 1 })
    if (mapping && mapping.source !== source) break
    if (mapping) edge = line
  }
  return edge
}

/** A compiler writes one call for each element, in their order. If their numbers differ, nothing is known. */
async function pairElements(
  source: SourceFile,
  map: SourceMap,
  script: Text,
  line: number,
): Promise<Elements> {
  const program = source.outline?.program
  const elements: number[] = []
  if (program) walkSyntax(program, ({ type, start }) => void (JSX_NODE.test(type) && elements.push(start)))
  const from = script.offsetOf({ line: await edgeOf(source, map, line, -1), column: 1 })
  const to = script.offsetOf({ line: (await edgeOf(source, map, line, 1)) + 1, column: 1 })
  const calls = [...script.content.slice(from, to).matchAll(JSX_CALL)]
  if (calls.length !== elements.length) return []
  return calls.map((call, at) => ({ inSource: elements[at]!, inScript: from! + call.index + call[0].length }))
}

/** Where an element is in its source, if its map has lines alone. */
export async function elementByOrder({
  source,
  script,
  inScript,
  place,
}: Located): Promise<Position | undefined> {
  if (!source?.text || !inScript || place.column !== 1) return
  const [map, text] = [await script!.map(), await script!.text()]
  const at = text?.offsetOf(inScript)
  if (typeof map === 'string' || at === undefined || (await map.at(inScript))?.generated.column !== 1) return
  if (!known.has(source)) known.set(source, await pairElements(source, map, text!, inScript.line))
  const element = known.get(source)!.find((other) => other.inScript > at)
  return element && source.text.positionOf(element.inSource)
}
