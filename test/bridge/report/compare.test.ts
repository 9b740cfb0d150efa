import { describe, expect, test } from 'vitest'
import { compareFindings } from '../../../bridge/analysis/report/compare.ts'
import { countRenders, renderCounts } from '../../../bridge/analysis/report/render-counts.ts'

const times = (count: number, item: any): any[] => Array.from({ length: count }, () => item)
const sets = (state: string, component = 'App') => ({
  component,
  causes: [{ kind: 'state', hook: 0, state }],
})
const mounted = (count: number) => times(count, { component: 'Row', causes: [{ kind: 'mount' }] })
const needed = (count: number) => times(count, { component: 'Row', causes: [{ kind: 'props' }] })
const wasted = (count: number, fault = 'equal-prop', component = 'Row', kind = 'props') =>
  times(count, { component, causes: [{ kind }], advice: fault })

const interaction =
  (event: string) =>
  (...renders: any[]) => ({ event, renders: renders.flat() })
const [load, click, update] = ['load', 'click', 'async'].map(interaction)
const tick = (...renders: any[]) => update(sets('now'), ...renders)

/** A run with one finding for each fault that its renders have. */
function run(...given: any[]) {
  const interactions = given.flat()
  const all = interactions.flatMap(({ renders }) => renders).filter(({ advice }) => advice)
  const faults = [...new Set(all.map(({ advice }) => advice))]
  const findings = faults.map((fault): any => {
    const own = all.filter(({ advice }) => advice === fault)
    return { fault, components: [...new Set(own.map((one) => one.component))], renders: own.length, at: null }
  })
  const linked = interactions.map((one) => ({
    ...one,
    findings: faults.flatMap((fault, at) => (one.renders.some(({ advice }) => advice === fault) ? at : [])),
  }))
  return { findings, counts: countRenders(linked) }
}

const changes = (before, now, options?) => compareFindings(before, now, options).map(({ change }) => change)

describe('runs that differ only in how their timers and replies fell pass in every pairing', () => {
  const [list, user] = [sets('list'), sets('user')]
  const own = sets('price', 'Row')
  test.each([
    ['a clock that ticks more often', [1, 2, 9].map((ticks) => run(times(ticks, tick(wasted(30)))))],
    [
      'two replies in either order, or in one commit',
      [
        run(update(list, mounted(50)), update(user, wasted(50))),
        run(update(user), update(list, mounted(50))),
        run(update(list, user, mounted(50))),
      ],
    ],
    [
      'two replies that each render their own rows',
      [
        run(update(list, wasted(10)), update(user, wasted(20))),
        run(update(user, wasted(20)), update(list, wasted(10))),
        run(update(list, user, wasted(30))),
      ],
    ],
    [
      'rows whose own replies share commits',
      [run(times(6, update(own, wasted(2)))), run(times(2, update(times(3, own), wasted(6))))],
    ],
    [
      'a tick before or after a list is filtered',
      [
        run(load(mounted(50)), click(needed(10)), tick(wasted(10))),
        run(load(mounted(50)), tick(wasted(50)), click(needed(10)), tick(wasted(10))),
      ],
    ],
  ])('%s', (_, runs) => {
    for (const before of runs)
      for (const now of runs) expect(changes(before, now).join()).toMatch(/^(same|uncovered|gone|)$/)
  })
})

test.each([
  ['a click renders rows that it did not', run(click(needed(1))), run(click(wasted(3))), ['new']],
  ['a click wastes more', run(click(wasted(3))), run(click(wasted(4))), ['worse']],
  [
    'a tick renders the rows that a reply mounted',
    run(tick(), tick(), update(sets('list'), mounted(50))),
    run(update(sets('list'), mounted(50)), tick(wasted(50))),
    ['new'],
  ],
  [
    'a poll renders all rows and not one',
    run(tick(mounted(50)), tick(needed(1))),
    run(tick(mounted(50)), tick(needed(1), wasted(49))),
    ['new'],
  ],
  [
    'a poll mounts its rows again',
    run(tick(mounted(50)), tick(needed(1))),
    run(tick(mounted(50)), tick(wasted(50, 'remount', 'Row', 'mount'))),
    ['new'],
  ],
  ['a timer is added', run(load(mounted(50))), run(load(mounted(50)), tick(wasted(50))), ['new']],
  [
    'each tick wastes more, though there are fewer',
    run(load(mounted(40)), times(4, tick(wasted(20)))),
    run(load(mounted(40)), times(2, tick(wasted(40)))),
    ['worse'],
  ],
  ['each tick wastes less', run(times(2, tick(wasted(40)))), run(times(3, tick(wasted(20)))), ['better']],
  [
    'a cure brings a smaller fault to light',
    run(click(wasted(798, 'context'))),
    run(click(wasted(352))),
    ['uncovered', 'gone'],
  ],
  [
    'a cure leaves more renders to a known fault',
    run(click(wasted(70, 'context'), wasted(10))),
    run(click(wasted(30))),
    ['uncovered', 'gone'],
  ],
  [
    "a cure moves a clock's state",
    run(tick(wasted(90, 'context'))),
    run(update(sets('now', 'Clock'), wasted(30))),
    ['uncovered', 'gone'],
  ],
  [
    'a cure elsewhere does not pay for a new fault',
    run(click(wasted(500, 'context', 'Cell'))),
    run(click(wasted(3))),
    ['new', 'gone'],
  ],
])('%s', (_, before, now, expected) => {
  expect(changes(before, now)).toEqual(expected)
})

test('the tolerance holds for each tick', () => {
  const [before, now] = [run(tick(wasted(20))), run(times(5, tick(wasted(22))))]
  expect([10, 9].map((tolerance) => changes(before, now, { tolerance }))).toEqual([['same'], ['worse']])
})

test('a finding that rests on time fails only when that is asked for', () => {
  const [before, now] = [run(click(needed(1))), run(click(wasted(2, 'costly-render')))]
  expect([changes(before, now), changes(before, now, { time: true })]).toEqual([['uncovered'], ['new']])
})

test('a baseline of the first release fails neither for a new kind of fault nor for a better name', () => {
  const before = run(click(times(5, { component: 'Wrapper', causes: [] })))
  const now = run(click(wasted(5)))
  expect([changes(before, now), changes({ ...before, older: true }, now)]).toEqual([['new'], ['uncovered']])

  const bare = { findings: [], older: true }
  expect(changes(bare, run(click(wasted(5), wasted(5, 'state-too-high'))))).toEqual(['new', 'uncovered'])
})

test("the findings' order changes nothing", () => {
  const [rows, cells] = [wasted(3), wasted(4, 'parent', 'Cell')]
  expect(changes(run(click(rows), tick(cells)), run(tick(cells), click(rows)))).toEqual(['same', 'same'])
})

test('counts can be stored as JSON', () => {
  const { counts } = run(click(wasted(3)), tick(mounted(2)))
  expect(renderCounts(JSON.parse(JSON.stringify(counts)))).toBe(true)
})
