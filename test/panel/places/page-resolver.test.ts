import { expect, test, vi } from 'vitest'
import { createResolver } from '../../../bridge/analysis/places/resolver.ts'
import type { Load } from '../../../bridge/protocol/script-files.ts'
import { resolverInPage } from '../../../panel/places/page-resolver.ts'
import { buildApp, SCRIPT, serve } from '../../bridge/places/built-app.ts'

const app = await buildApp()
const MAP = `${SCRIPT}.map`
const LARGE_MAP = app.map + ' '.repeat(6_000_000)
const site = (map: string) => serve({ [SCRIPT]: `${app.code}\n//# sourceMappingURL=main.js.map`, [MAP]: map })
const works = async (load: Load | undefined) => ({ ...createResolver({ load }), close() {} })
const isForbidden = () => Promise.reject(new Error('CSP'))

test.each([
  ['a small map is read with no try at a worker', app.map, works, 0],
  ['a large map goes to a worker', LARGE_MAP, works, 1],
  ['a large map is read in the page where workers are forbidden', LARGE_MAP, isForbidden, 1],
])('%s, and each file is fetched once', async (_, map, startWorker, tries) => {
  const { load, scripts, asked } = site(map)
  const start = vi.fn(startWorker)
  const resolver = resolverInPage(load, start)
  const rows = await Promise.all(
    [app.call('setter'), app.component('Row')].map((raw) => resolver.resolve([raw], { scripts })),
  )
  expect(rows.flat()).toMatchObject([{ name: 'query' }, { name: 'Row' }])
  expect((await resolver.excerpt(rows[1]![0]!.place!))!.lines).toContain('const Row = memo(')
  expect(start).toHaveBeenCalledTimes(tries)
  expect(asked).toEqual([SCRIPT, MAP])
})
