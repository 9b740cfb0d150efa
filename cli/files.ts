import { createReadStream } from 'node:fs'
import { access, constants, readFile, stat } from 'node:fs/promises'
import { dirname, resolve } from 'node:path'
import { stepsTables } from '../bridge/protocol/steps.ts'
import {
  anything,
  array,
  count,
  nullable,
  number,
  object,
  optional,
  string,
} from '../bridge/protocol/shape.ts'
import { readJson } from '../bridge/analysis/recordings/decode.ts'
import type { Opened } from '../bridge/analysis/recordings/format.ts'
import { IMPORT_BYTES, importRecording, type RecordingFile } from '../bridge/analysis/recordings/import.ts'
import type { CountableInteraction } from '../bridge/analysis/report/render-counts.ts'
import { REPORT_VERSION } from '../bridge/analysis/report/report.ts'
import type { Finding } from '../bridge/analysis/report/types.ts'
import type { Row } from '../bridge/protocol/topics.ts'

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file.',
  ENOTDIR: 'there is no such file.',
  EISDIR: 'it is a folder.',
  EACCES: 'you may not read it.',
}

const savedReport = object({ findings: array(anything) })
/** What comparing and printing read of a finding. */
const savedFinding = object({
  fault: string,
  components: array(string),
  renders: count,
  at: nullable(object({ file: string, line: count, column: count })),
  library: nullable(string),
  advice: string,
})

/** What comparing reads of the rest. */
const savedParts = {
  version: optional(count),
  interactions: optional(
    array(
      object({
        event: string,
        findings: optional(array(count)),
        renders: array(
          object({
            component: string,
            causes: array(object({ kind: string })),
            ms: optional(nullable(number)),
          }),
        ),
      }),
    ),
  ),
  totals: optional(object({ renders: count, ms: nullable(number) })),
  omitted: optional(count),
  steps: optional(array(stepsTables.steps)),
  notes: optional(array(string)),
}

export const cannotOpen = (path: string, cause: string): Error =>
  new Error(`storelens: ${path} cannot be opened: ${cause}`)

/** A pipe, as from `<(git show main:baseline.json)`, has no size, so reading stops just past the limit. */
async function readPipe(path: string): Promise<Buffer> {
  const chunks: Buffer[] = []
  for await (const chunk of createReadStream(path, { end: IMPORT_BYTES })) chunks.push(chunk as Buffer)
  return Buffer.concat(chunks)
}

export async function readWhole(path: string): Promise<RecordingFile> {
  try {
    const stats = await stat(path)
    const isTooLarge = stats.size > IMPORT_BYTES
    const bytes = isTooLarge ? Buffer.alloc(0) : await (stats.isFile() ? readFile(path) : readPipe(path))
    const { buffer, byteOffset, length } = bytes
    // A small Buffer is part of a larger one.
    const whole = length === buffer.byteLength ? buffer : buffer.slice(byteOffset, byteOffset + length)
    return { name: path, size: Math.max(stats.size, length), arrayBuffer: async () => whole as ArrayBuffer }
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException
    throw cannotOpen(path, CAUSES[code] ?? message)
  }
}

interface SavedInteraction extends CountableInteraction {
  renders: readonly (CountableInteraction['renders'][number] & { ms?: number | null })[]
}

/** What is read of the output of `--json`. */
export interface SavedReport {
  /** The first release wrote none. */
  version?: number
  findings: readonly Finding[]
  /** It may have been taken out, to keep the file small. */
  interactions?: readonly SavedInteraction[]
  totals?: { renders: number; ms: number | null }
  omitted?: number
  steps?: readonly Row<'steps'>[]
  notes?: readonly string[]
}

/** A file that `--json` wrote, with its findings unchecked. */
async function reportIn(file: RecordingFile): Promise<SavedReport | undefined> {
  try {
    const data = readJson(new Uint8Array(await file.arrayBuffer()))
    return savedReport(data) ? (data as SavedReport) : undefined
  } catch {
    return undefined
  }
}

/** A recording, opened as the panel opens it, or a report. */
export async function openFile(path: string): Promise<Opened | SavedReport> {
  const file = await readWhole(path)
  try {
    return await importRecording(file)
  } catch (error) {
    const report = await reportIn(file)
    if (!report) throw error
    if (count(report.version) && report.version > REPORT_VERSION) {
      const formats = `format ${report.version}; this one reads up to ${REPORT_VERSION}`
      throw cannotOpen(path, `a newer Storelens wrote it (${formats}). Update Storelens.`)
    }
    const [field] =
      Object.entries(savedParts).find(([name, shape]) => !shape(report[name as keyof SavedReport])) ?? []
    if (field) throw cannotOpen(path, `it is a report, but its field "${field}" is damaged.`)
    const damaged = report.findings.findIndex((finding) => !savedFinding(finding))
    if (damaged >= 0) throw cannotOpen(path, `it is a report, but its finding ${damaged + 1} is damaged.`)
    return report
  }
}

/** Asked before a browser starts, so that nobody's work ends in a file that cannot be written. */
export async function requireWritable(path: string, input?: string): Promise<void> {
  const refuse = (cause: string): Error => new Error(`storelens: ${path} cannot be written: ${cause}.`)
  const statOf = (other: string) => stat(other).catch(() => undefined)
  if (input !== undefined && resolve(path) === resolve(input)) throw refuse('it holds the steps')
  if ((await statOf(path))?.isFile() === false) throw refuse('it is a folder or a device')
  let folder = dirname(resolve(path))
  while (folder !== dirname(folder) && !(await statOf(folder))) folder = dirname(folder)
  if (!(await statOf(folder))?.isDirectory()) throw refuse(`${folder} is not a folder`)
  await access(folder, constants.W_OK).catch(() => Promise.reject(refuse('you may not write there')))
}
