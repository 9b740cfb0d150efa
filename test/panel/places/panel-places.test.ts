import { expect, onTestFinished, test, vi } from 'vitest'
import { type RawPlace } from '../../../bridge/analysis/places/types.ts'
import { MOST_BYTES } from '../../../bridge/protocol/script-files.ts'
import { rowsOf } from '../../../bridge/protocol/tables.ts'
import { createModel } from '../../../panel/model/model.ts'
import { resolverInPage } from '../../../panel/places/page-resolver.ts'
import { addMapFiles, followPlaces, withPlaces } from '../../../panel/places/panel-places.ts'
import { buildApp, SCRIPT, serve } from '../../bridge/places/built-app.ts'

const app = await buildApp()
const [call, component] = [app.call('setter'), app.component('Row')]
const mapFile = new File([app.map], 'main.js.map')
const table = (rows: object[]) => ({ rows, omitted: 0 })

function openPanel(served: boolean, startResolver = async (load: any) => resolverInPage(load)) {
  const link = served ? '\n//# sourceMappingURL=main.js.map' : ''
  const { load, asked } = serve({ [SCRIPT]: app.code + link, [`${SCRIPT}.map`]: app.map })
  const close = vi.fn()
  const model = createModel()
  const stop = followPlaces(model, { filesOf: () => ({ load, close }), startResolver })
  onTestFinished(stop)
  const source = () => model.getState().sources[0]!
  function show(rawPlaces: RawPlace[], { scripts = [SCRIPT], kind = 'live', key = 'a' } = {}) {
    const tables = {
      places: source()?.key === key ? source().tables.places : undefined,
      rawPlaces: table(rawPlaces),
      scripts: table(scripts.map((url, id) => ({ id, url }))),
      status: table([{ id: 1, url: 'http://app.test/' }]),
    }
    model.setState({ sources: [{ key, kind, frame: 0, commands: [], tables } as any] })
  }
  const places = async () => rowsOf((await withPlaces(model, source())).tables, 'places')
  const names = async () => (await places()).map(({ name }) => name)
  return { model, asked, close, stop, show, places, names }
}

test('nothing is fetched until a place needs it, or after the panel has closed', async () => {
  const panel = openPanel(true)
  panel.show([])
  expect(await panel.names()).toEqual([])
  expect(panel.asked).toEqual([])
  panel.show([call])
  expect(await panel.names()).toEqual(['query'])
  panel.stop()
  expect(panel.close).toHaveBeenCalledOnce()
  panel.show([call, component], { key: 'b' })
  expect(await panel.names()).toEqual([])
  expect(panel.asked).toHaveLength(2)
})

test('a place whose script is listed later is tried again', async () => {
  const panel = openPanel(true)
  panel.show([call, component], { scripts: [] })
  expect(await panel.names()).toEqual([undefined, undefined])
  panel.show([call, component])
  expect(await panel.names()).toEqual(['query', 'Row'])
})

test('a dropped map serves later places, and the next load of the page', async () => {
  const panel = openPanel(false)
  panel.show([call])
  await panel.names()
  await addMapFiles(panel.model, [mapFile])
  expect(panel.model.getState().message?.text).toBe('Mapped 1 more place')
  panel.show([call, component], { key: 'reloaded' })
  expect(await panel.names()).toEqual(['query', 'Row'])
})

test('a recording fetches nothing, and takes a dropped map', async () => {
  const panel = openPanel(false)
  panel.show([call, component])
  await panel.names()
  panel.asked.length = 0
  panel.show([call, component], { kind: 'recording' })
  await addMapFiles(panel.model, [new File([app.map], 'other.js.map')])
  expect(panel.model.getState().message?.text).toMatch(
    /^No more places were mapped\. main\.js has no source map\./,
  )
  await addMapFiles(panel.model, [mapFile])
  expect(await panel.names()).toEqual(['query', 'Row'])
  expect(panel.asked).toEqual([])
})

test('a map past the limit is refused unread', async () => {
  const panel = openPanel(false)
  panel.show([call])
  await addMapFiles(panel.model, [{ name: 'main.js.map', size: MOST_BYTES + 1 } as File])
  expect(panel.model.getState().message?.text).toBe(
    'main.js.map cannot be read: it is larger than the limit of 200 MB.',
  )
})

test('if the resolver cannot start, each place says so', async () => {
  const panel = openPanel(true, () => Promise.reject(new Error('no worker')))
  panel.show([call])
  expect(await panel.places()).toMatchObject([
    { place: null, note: 'Source maps cannot be read: no worker.' },
  ])
})
