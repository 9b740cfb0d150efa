import { anything, array, isRecord, object, string } from '../../bridge/protocol/shape.ts'
import { EARLIER_LOADS } from '../model/follow-frames.ts'
import type { Model } from '../model/model.ts'
import { rowsOf, type Tables } from '../../bridge/protocol/tables.ts'
import type { Source } from '../model/source.ts'
import { answerOffline } from '../../bridge/analysis/recordings/answer-offline.ts'
import { fromFile, toFile } from '../../bridge/analysis/recordings/format.ts'

const KEY = 'storelens-panel:1:log'
/** The storage is the app's too, so the panel takes only this many characters of it. */
const BUDGET = 1_000_000

const keptShape = array(object({ key: string, file: anything }))

function restore(): Source[] {
  const kept: unknown = JSON.parse(sessionStorage.getItem(KEY) ?? '[]')
  return (keptShape(kept) ? kept : []).flatMap(({ key, file }): Source[] => {
    if (!isRecord(file)) return []
    const recorded = fromFile(file)
    return [{ key, kind: 'earlier', frame: 0, tables: recorded.tables, ...answerOffline(recorded) }]
  })
}

function newestRows(tables: Tables, most: number): Tables {
  const cut = Object.entries(tables).map(([name, { rows, omitted }]) => [
    name,
    { rows: rows.slice(-most), omitted: omitted + Math.max(0, rows.length - most) },
  ])
  return Object.fromEntries(cut) as Tables
}

function save(sources: readonly Source[]): void {
  const loads = sources
    .filter(({ kind, tables }) => kind !== 'recording' && rowsOf(tables, 'timeline').length)
    .slice(-EARLIER_LOADS)
  for (let most = 512; most >= 1; most /= 2) {
    const kept = loads.map(({ key, tables }) => ({
      key,
      file: toFile({ tables: newestRows(tables, most), pages: [], replies: [] }),
    }))
    const text = JSON.stringify(kept)
    if (text.length <= BUDGET) return sessionStorage.setItem(KEY, text)
  }
}

/** An embedded panel ends with its page, so the log that it is asked to keep crosses a reload in sessionStorage. */
export function keepLogInSession(model: Model): () => void {
  const attempt = (work: () => void): void => {
    try {
      work()
    } catch {
      // The storage is blocked, full or holds something else: the log starts afresh.
    }
  }
  attempt(() => model.getState().keepLog && model.setState({ sources: restore() }))
  const onPageHide = (): void =>
    attempt(() => {
      const { keepLog, sources } = model.getState()
      sessionStorage.removeItem(KEY)
      if (keepLog) save(sources)
    })
  addEventListener('pagehide', onPageHide)
  return () => removeEventListener('pagehide', onPageHide)
}
