import { expect, test } from 'vitest'
import { buildReport } from '../../../bridge/analysis/report/report.ts'

const table = (rows) => ({ rows, omitted: 0 })
const COMPONENTS = { App: null, Row: null, Button: 'kit', Ripple: 'kit', Grid: 'kit' }
const names = Object.keys(COMPONENTS)

/** One commit. The components of `kit` are a library's. */
function reportOf(renders, checked = true) {
  const rows = renders.map(([name, above, fault, prop]) => ({
    component: names.indexOf(name),
    name,
    key: null,
    above,
    causes: [prop ? { kind: 'props', names: [prop] } : { kind: fault ? 'parent' : 'state', names: [] }],
    avoidable: !!fault,
    findings: fault ? [{ fault, names: prop ? [prop] : [], likely: false }] : [],
    values: [],
  }))
  return buildReport({
    commits: table([{ id: 9, time: 0, renders: rows, total: rows.length, avoidable: 0, likely: 0, checked }]),
    components: table(names.map((name, id) => ({ id, name, source: id, renders: 0 }))),
    places: table(
      names.map((name, id) => ({
        id,
        place: { file: `${name}.js`, line: 1, column: 1 },
        library: COMPONENTS[name],
      })),
    ),
  })
}
const findingsOf = (...given) => reportOf(...given).findings
const times = (length, render) => Array.from({ length }, () => render)

test('a library’s inner components are counted but not listed, and its own faults come last and are never certain', () => {
  const findings = findingsOf([
    ['App'],
    ['Row', 0, 'equal-prop', 'style'],
    ['Button', 1, 'parent'],
    ['Ripple', 2, 'equal-prop', 'sx'],
    ['Grid'],
    ...times(50, ['Ripple', 4, 'equal-prop', 'sx']),
  ])
  expect(findings).toMatchObject([
    { components: ['Row'], renders: 3, certain: true, library: null, at: { file: 'App.js' } },
    { components: ['Ripple'], renders: 50, certain: false, library: 'kit', at: { file: 'Grid.js' } },
  ])
})

test('a render has the cure of its finding, and with no finding it has none', () => {
  const [{ renders }] = reportOf([
    ['App'],
    ['Button', 0, 'parent'],
    ['Grid', 0, 'equal-prop', 'sx'],
    ['Row', 0, 'parent'],
  ]).interactions
  expect(renders.map(({ advice }) => advice)).toEqual([
    undefined,
    expect.stringMatching(/did\. No change .* worth it\.$/),
    expect.stringMatching(/Keep it with useMemo/),
    expect.stringMatching(/did\. No change .* worth it\.$/),
  ])
})

test('one element of a library does not become a costly subtree by its insides', () => {
  expect(findingsOf([['App'], ['Button', 0, 'parent'], ...times(40, ['Ripple', 1, 'parent'])])).toEqual([])
})

test('the app can wrap its own component, even if a library draws it', () => {
  expect(findingsOf([['Grid'], ...times(20, ['Row', 0, 'parent'])])).toMatchObject([
    { fault: 'parent', library: null, at: { file: 'Row.js' } },
  ])
})

test('a tree that is 100,000 deep is one finding', () => {
  const chain = Array.from({ length: 100_000 }, (_, above) => ['Row', above, 'parent'])
  expect(findingsOf([['App'], ...chain])).toMatchObject([{ fault: 'parent', renders: 100_000 }])
})

test('positions that point at the render itself or past it are passed over', () => {
  expect(
    findingsOf([
      ['Row', 0, 'equal-prop', 'a'],
      ['Row', 7, 'equal-prop', 'a'],
    ]),
  ).toMatchObject([{ renders: 2 }])
})

test('an older recording gets no cure for a render that passed something new down, and none that is certain', () => {
  const wasted = [['App'], ['Row', 0, 'equal-prop', 'style']]
  expect(findingsOf(wasted, false)).toMatchObject([{ renders: 1, certain: false }])
  expect(findingsOf([...wasted, ['Button', 1, undefined, 'label']], false)).toEqual([])
})
