import { resolvePlaces } from '../analysis/places/resolver.ts'
import type { RawPlace, ResolvedPlace } from '../analysis/places/types.ts'
import { rowsOf, type Tables } from '../protocol/tables.ts'
import { buildReport } from '../analysis/report/report.ts'
import type { Report } from '../analysis/report/types.ts'
import { openPageFiles } from '../page/agent/topics/scripts/page-files.ts'

/** The little of Node that is used, asked for at run time so that a browser's bundle has no import of it. */
interface NodeProcess {
  cwd(): string
  getBuiltinModule?(name: 'fs'): { readFileSync(path: string, encoding: 'utf8'): string }
}

async function resolveHere(rawPlaces: readonly RawPlace[]): Promise<ResolvedPlace[]> {
  const node = (globalThis as { process?: NodeProcess }).process
  const files = node?.getBuiltinModule?.('fs')
  if (files) {
    const load = async (path: string) => ({ text: files.readFileSync(path, 'utf8') })
    // Vitest and Jest have mapped the stacks already.
    return resolvePlaces(rawPlaces, { load, stacksMapped: true, root: node!.cwd() })
  }
  const page = openPageFiles()
  return resolvePlaces(rawPlaces, { load: page.load, scripts: page.scripts() }).finally(page.close)
}

/** The report of these tables, with places from the test's source files, or in a browser from the page's maps. */
export async function reportWithPlaces(tables: Tables): Promise<Report> {
  const rows = await resolveHere(rowsOf(tables, 'rawPlaces'))
  return buildReport({ ...tables, places: { rows, omitted: 0 } })
}
