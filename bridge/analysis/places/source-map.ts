import type { EncodedSourceMapXInput, SourceMapSegment } from '@jridgewell/trace-mapping'
import { projectPath, rootsOf, type Origin } from './files.ts'
import { decodeMappings } from './mappings.ts'
import { SourceFile } from './source-file.ts'
import { lastWhere, withoutBom, type Position, type Text } from './text.ts'
import { type Pause } from './types.ts'
import { MOST_BYTES, TOO_LARGE } from '../../protocol/script-files.ts'

/** A position in a script, and where it came from. */
export interface Mapping {
  generated: Position
  source: SourceFile
  original: Position
  name: string | undefined
}

type PlainMap = EncodedSourceMapXInput & { x_google_ignoreList?: number[] }

/** An index map has many of these, and each is decoded when it is first needed. Any other map has one. */
interface Section {
  /** Where it begins, from 0. */
  line: number
  column: number
  map: PlainMap
  sources: SourceFile[]
  segments?: Promise<SourceMapSegment[][]>
}

/** So many mappings around a position are held against the script, and no greater share of them may miss. */
const CHECKED_MAPPINGS = 120
const MOST_MISSES = 0.2

const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0

function sectionsOf(json: unknown, line: number, column: number): Omit<Section, 'sources'>[] {
  const { sections, mappings, sources } = Object(json) as Record<string, unknown>
  if (Array.isArray(sections)) {
    return sections.flatMap((section) => {
      const { offset, map } = Object(section)
      if (!isCount(offset?.line) || !isCount(offset.column)) throw new Error('a section has no offset')
      return sectionsOf(map, line + offset.line, (offset.line ? 0 : column) + offset.column)
    })
  }
  if (typeof mappings !== 'string' || !Array.isArray(sources)) throw new Error('it is not a source map')
  return [{ line, column, map: json as PlainMap }]
}

function parseJson(text: string): unknown {
  if (text.length > MOST_BYTES) throw new Error(TOO_LARGE)
  try {
    // A server may put this line first, to keep other sites from running the file.
    return JSON.parse(withoutBom(text).replace(/^\)\]\}'.*/, ''))
  } catch {
    throw new Error(/^\s*</.test(text) ? 'it is a web page' : 'it is not valid JSON')
  }
}

const listOf = <Item>(value: readonly Item[] | undefined): readonly Item[] =>
  Array.isArray(value) ? value : []

function namesOfSources({ sources, sourceRoot }: PlainMap): string[] {
  const prefix = typeof sourceRoot === 'string' && sourceRoot ? sourceRoot.replace(/\/?$/, '/') : ''
  return sources.map((source) =>
    typeof source !== 'string' ? '' : /^[\w-]+:|^\//.test(source) ? source : prefix + source,
  )
}

export class SourceMap {
  private readonly sections: Section[]
  readonly sources: readonly SourceFile[]
  /** Those of its origin, and those that it shows itself. */
  readonly roots: readonly string[]

  /** Throws the cause if the text is no source map. */
  constructor(
    text: string,
    origin: Origin,
    private readonly pause: Pause,
  ) {
    const sections = sectionsOf(parseJson(text), 0, 0)
    const shown = rootsOf(sections.flatMap(({ map }) => namesOfSources(map)))
    const roots = (this.roots = [...new Set([...origin.roots, ...shown])])
    this.sections = sections.map((section) => {
      const { map } = section
      const ignored = new Set(listOf(map.ignoreList ?? map.x_google_ignoreList))
      const sources = namesOfSources(map).map((name, index) => {
        const content = listOf(map.sourcesContent)[index]
        const file = projectPath(name, { ...origin, roots })
        return new SourceFile(file, typeof content === 'string' ? content : undefined, ignored.has(index))
      })
      return { ...section, sources }
    })
    this.sources = this.sections.flatMap(({ sources }) => sources)
  }

  /** The mappings of a position's section: from the last that is not after it, forwards or backwards. */
  private async walk({ line, column }: Position, step: 1 | -1): Promise<Iterable<Mapping | undefined>> {
    const begins = (other: Section) =>
      other.line < line - 1 || (other.line === line - 1 && other.column < column)
    const section = this.sections[lastWhere(this.sections, begins)]
    if (!section) return []
    const lines = await (section.segments ??= decodeMappings(section.map.mappings, this.pause))
    const shiftOf = (row: number): number => (row ? 0 : section.column) + 1

    const mappingOf = (row: number, [at, index, sourceLine, sourceColumn, name]: readonly number[]) => {
      const source = section.sources[index!]
      if (!source || sourceLine! < 0 || sourceColumn! < 0) return
      const known: unknown = listOf(section.map.names)[name!]
      return {
        generated: { line: section.line + row + 1, column: at! + shiftOf(row) },
        source,
        original: { line: sourceLine! + 1, column: sourceColumn! + 1 },
        name: typeof known === 'string' ? known : undefined,
      }
    }
    function* mappings(): Iterable<Mapping | undefined> {
      const first = line - 1 - section!.line
      const start = lastWhere(lines[first] ?? [], ([at]) => at + shiftOf(first) <= column)
      for (let row = step > 0 ? first : Math.min(first, lines.length - 1); lines[row]; row += step) {
        const segments = lines[row]!
        let index = row === first ? Math.max(start, step > 0 ? 0 : -1) : step > 0 ? 0 : segments.length - 1
        for (; segments[index]; index += step) yield mappingOf(row, segments[index]!)
      }
    }
    return mappings()
  }

  /** Nothing where the bundler wrote code of its own. */
  async at(position: Position): Promise<Mapping | undefined> {
    const [mapping] = await this.walk(position, -1)
    return mapping?.generated.line === position.line ? mapping : undefined
  }

  /** The first `most` mappings that start in a stretch of the script. */
  async within(from: Position, to: Position, most: number): Promise<Mapping[]> {
    const found: Mapping[] = []
    for (const mapping of await this.walk(from, 1)) {
      if (!mapping || isBefore(mapping.generated, from)) continue
      if (!isBefore(mapping.generated, to) || found.push(mapping) === most) break
    }
    return found
  }

  /** Whether the map was made for this script. That of another build points into words and past the ends of lines. */
  async fits(script: Text, position: Position): Promise<boolean> {
    let [checked, misses] = [0, 0]
    for (const step of [1, -1] as const) {
      let left = CHECKED_MAPPINGS / 2
      let lastColumn = NaN
      for (const mapping of await this.walk(position, step)) {
        if (!mapping) continue
        const { line, column } = mapping.generated
        // Some tools map each letter, and Vite's dev server rewrites imports without telling the map.
        const counts = Math.abs(column - lastColumn) !== 1 && !script.line(line).startsWith('import')
        lastColumn = column
        if (counts) checked++
        if (counts && !script.isBoundary(mapping.generated)) misses++
        if (!--left) break
      }
    }
    return misses < 3 || misses <= checked * MOST_MISSES
  }
}

const isBefore = (a: Position, b: Position): boolean =>
  a.line < b.line || (a.line === b.line && a.column < b.column)
