import { describe, expect, test } from 'vitest'
import { createResolver, resolvePlaces } from '../../../bridge/analysis/places/resolver.ts'
import { type RawPlace } from '../../../bridge/analysis/places/types.ts'
import { noteAllGaps } from '../../../bridge/analysis/report/gaps.ts'
import { MOST_BYTES } from '../../../bridge/protocol/script-files.ts'
import { tables } from '../../../bridge/protocol/topics.ts'
import { APP, buildApp, SCRIPT, serve } from './built-app.ts'

const app = await buildApp()
const MAP = `${SCRIPT}.map`
const linked = `${app.code}\n//# sourceMappingURL=main.js.map\n`
const site = (map = app.map) => serve({ [SCRIPT]: linked, [MAP]: map })
const resolve = async (raw: RawPlace, options: object = site()) => (await resolvePlaces([raw], options))[0]!
const at = (line: number, file = 'src/app.ts') => ({ file, line })
const given = (name: string, text = app.map) => ({ name, read: async () => text })

describe('a call', () => {
  test('of a setter has its line and the name of its state', async () => {
    const row = await resolve(app.call('setter'))
    expect(row).toMatchObject({ place: { ...at(7), column: 16 }, name: 'query', mapped: true, library: null })
    expect(row.script).toMatchObject({ file: SCRIPT, line: 1 })
    expect(tables.places(row)).toBe(true)
  })

  test('through a library has the app’s line, and no name', async () => {
    const row = await resolve(app.call('store'))
    expect(row).toMatchObject({ place: at(17), library: null })
    expect(row.name).toBeUndefined()
  })

  test('by a library’s effect is the library’s, though the app set React going', async () => {
    expect(await resolve(app.call('effect'))).toMatchObject({ place: null, library: '@acme/kit' })
  })

  test.each(['ignoreList', 'x_google_ignoreList'])('is never in a file of the %s', async (field) => {
    const map = { ...JSON.parse(app.map), ignoreList: undefined }
    map.sources = map.sources.map((source: string) => source.replace('node_modules', 'vendor'))
    expect((await resolve(app.call('store'), site(JSON.stringify(map)))).place!.file).toMatch(/^vendor/)
    map[field] = [...map.sources.keys()].filter((index) => map.sources[index].includes('vendor'))
    expect((await resolve(app.call('store'), site(JSON.stringify(map)))).place).toMatchObject(at(17))
  })
})

test('an element is where jsx was called', async () => {
  expect((await resolve(app.call('element'))).place).toMatchObject(at(21))
})

describe('a component', () => {
  test.each([
    ['Search', 5],
    ['Row', 9],
    ['Left', 12],
    ['Right', 13],
    ['Clock', 14],
  ])('%s has its real name and its line', async (name, line) => {
    expect(app.component(name).name).not.toBe(name)
    expect(await resolve(app.component(name))).toMatchObject({ name, place: at(line), library: null })
  })

  test('has the names of its state', async () => {
    expect((await resolve(app.component('Search', 1))).stateNames).toEqual(['query'])
  })

  test('of a library has its package', async () => {
    expect(await resolve(app.component('Button'))).toMatchObject({ name: 'Button', library: '@acme/kit' })
  })

  test('that cannot be told from its twin has no name and no place', async () => {
    expect(await resolve({ ...app.component('Left'), name: '' })).toEqual({
      id: 2,
      place: null,
      library: null,
      mapped: false,
    })
  })

  test('is named by a map that has no sources in it', async () => {
    const map = JSON.stringify({ ...JSON.parse(app.map), sourcesContent: undefined })
    expect(await resolve(app.component('Search'), site(map))).toMatchObject({ name: 'Search', place: at(5) })
  })
})

const base64 = Buffer.from(app.map).toString('base64')
const sections = [{ offset: { line: 0, column: 0 }, map: JSON.parse(app.map) }]

test.each([
  [
    'inline',
    { [SCRIPT]: `${app.code}\n//# sourceMappingURL=data:application/json;charset=utf-8;base64,${base64}` },
  ],
  ['named by a header', { [SCRIPT]: { text: app.code, mapHeader: '/m/1' }, 'http://app.test/m/1': app.map }],
  ['an index', { [SCRIPT]: linked, [MAP]: JSON.stringify({ version: 3, sections }) }],
  ['written with a byte order mark', { [SCRIPT]: `\uFEFF${linked}`, [MAP]: `\uFEFF${app.map}` }],
  [
    'beside a script that has moved',
    {
      [SCRIPT]: { text: linked, redirectedTo: 'http://app.test/v2/main.js' },
      'http://app.test/v2/main.js.map': app.map,
    },
  ],
  ['guarded against inclusion', { [SCRIPT]: linked, [MAP]: `)]}'\n${app.map}` }],
])('a map may be %s', async (_, files) => {
  const resolver = createResolver(serve(files))
  const [row] = await resolver.resolve([app.call('setter')], { scripts: [SCRIPT] })
  expect(row).toMatchObject({ place: at(7), name: 'query' })
  expect(await resolver.excerpt(row!.place!)).toEqual({ firstLine: 1, lines: APP.split('\n') })
})

test('a section of an index map may begin in the middle of a line', async () => {
  const before = 'var a=1;\nvar b=2;'
  const empty = { version: 3, sources: ['a.js'], names: [], mappings: 'AAAA;AACA' }
  const map = {
    version: 3,
    sections: [
      { ...sections[0], map: empty },
      { ...sections[0], offset: { line: 1, column: 8 } },
    ],
  }
  const options = serve({ [SCRIPT]: before + linked, [MAP]: JSON.stringify(map) })
  expect(await resolve(app.component('Row'), options)).toMatchObject({ name: 'Row', place: at(9) })
})

describe('with no usable map', async () => {
  const older = await buildApp(
    APP.replace('export function', 'console.log("an older build", [1, 2])\nexport function'),
  )
  const damaged = JSON.stringify({ ...JSON.parse(app.map), mappings: 'AAAA,?!' })
  const { script } = await resolve(app.call('setter'))

  test.each([
    ['main.js has no source map.', () => serve({ [SCRIPT]: app.code })],
    ['could not be read: the server answered 404.', () => serve({ [SCRIPT]: linked })],
    ['could not be read: it is not valid JSON.', () => site(app.map.slice(0, 500))],
    ['could not be read: it is a web page.', () => site('<!doctype html>')],
    ['could not be read: it is not a source map.', () => site('null')],
    ['could not be read: its mappings are damaged.', () => site(damaged)],
    ['could not be read: it is larger than the limit of 200 MB.', () => site(' '.repeat(MOST_BYTES + 1))],
    ['is stale: it was made for another build.', () => site(older.map)],
  ])('a call keeps its script’s address, and the note says “%s”', async (note, options) => {
    const row = await resolve(app.call('setter'), options())
    expect(row).toEqual({
      id: 1,
      place: script,
      script,
      library: null,
      mapped: false,
      note: expect.stringContaining(note),
    })
  })

  test('a script that has changed on the server is not mapped', async () => {
    const row = await resolve(
      app.call('setter'),
      serve({ [SCRIPT]: 'a()\n//# sourceMappingURL=main.js.map', [MAP]: app.map }),
    )
    expect(row).toMatchObject({ mapped: false, note: 'main.js has changed since the page loaded it.' })
  })

  test('a given map mends the places, and nothing is loaded again', async () => {
    const server = serve({ [SCRIPT]: linked })
    const resolver = createResolver(server)
    const raws = [app.call('setter'), app.component('Row')]
    const earlier = await resolver.resolve(raws, server)
    const rows = await resolver.resolve(raws, {
      earlier,
      maps: [given('other.js.map', '{}'), given('main.js.map')],
    })
    expect(rows).toMatchObject([{ place: at(7) }, { place: at(9), name: 'Row' }])
    expect(server.asked).toEqual([SCRIPT, MAP])
  })

  test('a recording is mapped by a folder of maps alone, and loses nothing to the wrong folder', async () => {
    const raws = [app.call('setter'), app.component('Search', 1)]
    const earlier = await resolvePlaces(raws, serve({ [SCRIPT]: app.code }))
    const maps = [given('server/main.js.map', older.map), given('client/assets/main.js.map')]
    expect(await resolvePlaces(raws, { earlier, maps })).toMatchObject([
      { place: at(7), name: 'query' },
      { place: at(5), name: 'Search', stateNames: ['query'] },
    ])
    expect(await resolvePlaces(raws, { earlier, maps: [given('other.js.map')] })).toEqual(earlier)
  })
})

test('only the page’s scripts and their maps are loaded, each once, whatever a stack names', async () => {
  const server = site()
  const resolver = createResolver(server)
  const scripts = [...server.scripts, 'https://ads.test/tag.js', 'file:///a.js']
  const forged = { id: 3, kind: 'call', stack: '    at go (http://app.test/logout:1:1)' }
  const rows = await resolver.resolve([app.call('setter'), app.component('Row'), forged], { scripts })
  await resolver.resolve([app.call('store'), app.component('Clock')], { scripts })
  expect(server.asked).toEqual([SCRIPT, MAP])
  expect(rows[2]).toMatchObject({ mapped: false, note: 'logout is not a script file that the page loaded.' })
})

test('stacks that a test runner has mapped need only the sources, for names', async () => {
  const stack = (top: string, line: string) =>
    `Error\n    at ${top}\n    at go (file:///app/src/app.ts:${line})`
  const raws = [
    {
      id: 1,
      kind: 'call',
      stack: stack('new CallStack (/lens/dist/esm/bridge/react/call-stack.js:1:1)', '7:16'),
    },
    {
      id: 2,
      kind: 'component',
      name: 'Search',
      stateHooks: 1,
      stack: stack('jsx (/app/node_modules/react/a.js:1:1)', '7:3'),
    },
    { id: 3, kind: 'component', name: '', given: { file: '/app/src/app.ts', line: 10, column: 22 } },
    // A nameless component whose JSX was written by a helper is not that helper.
    { id: 4, kind: 'component', name: '', given: { file: '/app/src/app.ts', line: 17, column: 20 } },
  ]
  const options = { ...serve({ '/app/src/app.ts': APP }), root: '/app', stacksMapped: true }
  expect(await resolvePlaces(raws, options)).toMatchObject([
    { place: at(7), name: 'query', mapped: true },
    { place: at(5), name: 'Search', stateNames: ['query'] },
    { place: at(9), name: 'Row' },
    { place: null },
  ])
  expect(options.asked).toEqual(['/app/src/app.ts'])
})

test.each([0, 19])(
  'React 18’s place of an element is right when a plugin has shifted it by %d lines',
  async (shift) => {
    const source = 'export const List = () => (\n  <ul>\n    <Row />\n  </ul>\n)'
    const map = { version: 3, sources: ['List.jsx'], sourcesContent: [source], names: [], mappings: 'AAAA' }
    const jsx = (line: number, column: number) =>
      `jsxDEV({ fileName: "/me/app/src/List.jsx", lineNumber: ${line + shift},\n columnNumber: ${column} })`
    const link = `data:application/json,${encodeURIComponent(JSON.stringify(map))}`
    const text = [jsx(3, 5), jsx(2, 3), `//# sourceMappingURL=${link}`].join('\n')
    const address = 'http://app.test/src/List.jsx'
    const raw = {
      id: 1,
      kind: 'element',
      given: { file: '/me/app/src/List.jsx', line: 3 + shift, column: 5 },
    }
    const row = await resolve(raw, { ...serve({ [address]: text }), scripts: [address] })
    expect(row.place).toEqual({ file: 'src/List.jsx', line: 3, column: 5 })
  },
)

test('a map that holds React Compiler’s output gives names, but no line of the real file', async () => {
  const map = JSON.parse(app.map)
  const index = map.sources.findIndex((source: string) => source.endsWith('app.ts'))
  map.sourcesContent[index] = APP.replace(/^.*/, 'import { c as _c } from "react/compiler-runtime"; $&')
  for (const [raw, name] of [
    [app.call('setter'), 'query'],
    [app.component('Search'), 'Search'],
  ] as const) {
    const row = await resolve(raw, site(JSON.stringify(map)))
    expect(row).toMatchObject({ name, place: { file: 'src/app.ts (compiled)' } })
    expect(noteAllGaps({ places: { rows: [row], omitted: 0 } })).toEqual([
      expect.stringContaining('does not lead to the true lines'),
    ])
  }
})
