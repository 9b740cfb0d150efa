import { createResolver } from '../places/resolver.ts'
import type { Load } from '../places/types.ts'
import { rowsOf, type Tables } from '../protocol/tables.ts'
import { buildReport } from '../report/report.ts'
import type { Report } from '../report/types.ts'
import { openPageFiles } from '../reporters/scripts/page-files.ts'

/** The little of Node that is used, asked for at run time so that a browser's bundle has no import of it. */
interface NodeProcess {
  cwd(): string
  getBuiltinModule?(name: 'fs'): { readFileSync(path: string, encoding: 'utf8'): string }
}

/** Makes the reports of one recording, and reads each source or map once for all of them. */
export function createReporter(): (tables: Tables) => Promise<Report> {
  const node = (globalThis as { process?: NodeProcess }).process
  const files = node?.getBuiltinModule?.('fs')
  let page: ReturnType<typeof openPageFiles> | undefined
  const load: Load = async (address, kind) =>
    files ? { text: files.readFileSync(address, 'utf8') } : page!.load(address, kind)
  // Vitest and Jest have mapped the stacks already.
  const resolver = createResolver(files ? { load, stacksMapped: true, root: node!.cwd() } : { load })

  return async (tables) => {
    const opened = files ? undefined : (page = openPageFiles())
    const rows = await resolver.resolve(rowsOf(tables, 'rawPlaces'), { scripts: opened?.scripts() })
    opened?.close()
    return buildReport({ ...tables, places: { rows, omitted: 0 } })
  }
}
