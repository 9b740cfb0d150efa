import { readMapFolder } from '../bridge/analysis/places/map-folder.ts'
import { rowsOf, type Tables } from '../bridge/protocol/tables.ts'
import type { Opened } from '../bridge/analysis/recordings/format.ts'
import { noteAllGaps } from '../bridge/analysis/report/gaps.ts'
import { analyse, reportOf, type Analysis } from '../bridge/analysis/report/report.ts'
import type { Report } from '../bridge/analysis/report/types.ts'
import type { Row } from '../bridge/protocol/topics.ts'
import { openFile } from './files.ts'
import { counted } from './print/text.ts'

/** Reasons for missing places that are printed. */
const PLACE_NOTES = 3

export type Step = Row<'steps'>

/** What a recording says, and how far that can be trusted. */
export interface Reading {
  /** Its file, its steps' file or its page's address. */
  name: string
  tables: Tables
  analysis: Analysis
  report: Report
  steps: readonly Step[]
  /** Renders that the report lacks. These are part of its JSON. */
  gaps: string[]
  /** The gaps, and all else that a person should know. */
  notes: string[]
  /** Why it could not have held any render. */
  blind: string | undefined
  damaged: number
  testerNote: string | undefined
}

function whyBlind(tables: Tables): string | undefined {
  const [status] = rowsOf(tables, 'renderStatus')
  if (rowsOf(tables, 'commits').some(({ renders }) => renders.length)) return
  if (!tables.status && tables.timeline) return 'it is an export of Redux DevTools'
  if (status?.react === 'none') return 'its page had no React'
  if (status?.react === 'unreadable') return 'its page had another React than React DOM 18 or 19'
  if (status?.paused) return 'their recording was paused'
  return status?.react === 'found' && !tables.commits?.omitted ? undefined : 'none were recorded'
}

function notePlaces(tables: Tables, { findings }: Report): string[] {
  if (findings.every(({ at }) => at && !/^https?:/.test(at.file))) return []
  if (!rowsOf(tables, 'rawPlaces').length) return ['It was recorded without lines, as by an older Storelens.']
  const causes = [...new Set(rowsOf(tables, 'places').flatMap(({ note }) => note ?? []))]
  if (!causes.length && rowsOf(tables, 'places').length) return []
  const why = causes.slice(0, PLACE_NOTES).join(' ')
  return [`Some places have no line of source. ${why} Give --maps the folder with the build's source maps.`]
}

async function withMaps(tables: Tables, folder: string): Promise<Tables> {
  const maps = await readMapFolder(folder)
  // It brings a parser, which takes a while to load.
  const { resolvePlaces } = await import('../bridge/analysis/places/resolver.ts')
  const earlier = rowsOf(tables, 'places')
  const rows = await resolvePlaces(rowsOf(tables, 'rawPlaces'), { maps, earlier, root: process.cwd() })
  return { ...tables, places: { rows, omitted: 0 } }
}

export async function readRecording(
  name: string,
  opened: Pick<Opened, 'tables'> & Partial<Opened>,
  maps?: string,
): Promise<Reading> {
  const tables = maps === undefined ? opened.tables : await withMaps(opened.tables, maps)
  const { damaged = 0, testerNote } = opened
  const analysis = analyse(tables)
  const report = reportOf(analysis)
  const blind = whyBlind(tables)
  const gaps = [...new Set([...(opened.notes ?? []), ...noteAllGaps(tables)])]
  if (blind) gaps.push(`It has no renders, because ${blind}.`)
  if (damaged) gaps.push(`${counted(damaged, 'damaged part')} of the file had to be left out.`)
  const notes = [...gaps, ...notePlaces(tables, report)]
  return {
    name,
    tables,
    analysis,
    report,
    steps: rowsOf(tables, 'steps'),
    gaps,
    notes,
    blind,
    damaged,
    testerNote,
  }
}

export async function openRecording(path: string, maps?: string): Promise<Reading> {
  const opened = await openFile(path)
  if ('tables' in opened) return readRecording(path, opened, maps)
  throw new Error(`storelens: ${path} is the output of --json, not a recording. Only --against takes that.`)
}
