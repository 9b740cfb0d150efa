import { createReadStream } from 'node:fs'
import { readFile, stat } from 'node:fs/promises'
import { anything, array, count, nullable, object, optional, string } from '../bridge/protocol/shape.ts'
import { readJson } from '../bridge/analysis/recordings/decode.ts'
import type { Opened } from '../bridge/analysis/recordings/format.ts'
import { IMPORT_BYTES, importRecording, type RecordingFile } from '../bridge/analysis/recordings/import.ts'
import type { Finding } from '../bridge/analysis/report/types.ts'

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file.',
  ENOTDIR: 'there is no such file.',
  EISDIR: 'it is a folder.',
  EACCES: 'you may not read it.',
}

const savedReport = object({ findings: array(anything), interactions: optional(array(anything)) })
/** What comparing and printing read of a finding. */
const savedFinding = object({
  fault: string,
  components: array(string),
  renders: count,
  at: nullable(object({ file: string, line: count, column: count })),
  library: nullable(string),
  advice: string,
})

const cannotOpen = (path: string, cause: string): Error =>
  new Error(`storelens: ${path} cannot be opened: ${cause}`)

/** A pipe, as from `<(git show main:baseline.json)`, has no size, so reading stops just past the limit. */
async function readPipe(path: string): Promise<Buffer> {
  const chunks: Buffer[] = []
  for await (const chunk of createReadStream(path, { end: IMPORT_BYTES })) chunks.push(chunk as Buffer)
  return Buffer.concat(chunks)
}

async function readWhole(path: string): Promise<RecordingFile> {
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

/** What is read of the output of `--json`. */
export interface SavedReport {
  findings: Finding[]
  /** It may have been taken out, to keep the file small. */
  interactions?: unknown[]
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
    const damaged = report.findings.findIndex((finding) => !savedFinding(finding))
    if (damaged >= 0) throw cannotOpen(path, `it is a report, but its finding ${damaged + 1} is damaged.`)
    return report
  }
}
