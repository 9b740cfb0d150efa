// @vitest-environment jsdom
import { cleanup, fireEvent, render, screen, waitFor } from '@testing-library/react'
import fc from 'fast-check'
import { marked } from 'marked'
import { afterEach, describe, expect, test } from 'vitest'
import { codeSpan, splitCodeSpans } from '../../../bridge/protocol/code-spans.ts'
import { finish } from '../../../bridge/analysis/report/steps.ts'
import { createModel } from '../../../panel/model/model.ts'
import { PanelApp } from '../../../panel/render-panel.tsx'
import { analyseForView } from '../../../panel/views/renders/analysis.ts'
import { layOutAxis } from '../../../panel/views/renders/axis-layout.ts'
import { parseBaseline, progressOf, takeBaseline } from '../../../panel/views/renders/baseline.ts'
import { branchesOf, rowsOfCascade } from '../../../panel/views/renders/cascade-rows.ts'
import { chainOf } from '../../../panel/views/renders/chain.ts'
import { findingsAgainst, findingsOfStep } from '../../../panel/views/renders/listed-findings.ts'
import { cascadeAsMarkdown, findingsAsMarkdown } from '../../../panel/views/renders/markdown.ts'

Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: true })
afterEach(() => (cleanup(), localStorage.clear()))

const table = (rows) => ({ rows, omitted: 0 })
const state = (more = {}) => ({ kind: 'state', names: [], hook: 0, ...more })
const own = (name, cause = state(), more = {}) => ({ name, causes: [cause], ...more })
const child = (name, above, more = {}) => ({
  name,
  above,
  causes: [{ kind: 'props', names: ['id'] }],
  ...more,
})
const wasted = (name, above, prop = 'style') => ({
  name,
  above,
  causes: [{ kind: 'props', names: [prop] }],
  avoidable: true,
  findings: [{ fault: 'equal-prop', names: [prop], likely: false }],
})
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at))

/** A recording in which each step is an event with its commits. A name that begins with `Mui` is a library's. */
function recording(steps, { status = {}, mapped = true, minified = false } = {}) {
  const names = [...new Set(steps.flatMap(({ commits }) => commits.flat().map(({ name }) => name)))]
  const idOf = (name) => names.indexOf(name) + 1
  const commits = steps
    .flatMap(({ commits }, trigger) => commits.map((renders) => ({ renders, trigger })))
    .map(({ renders, trigger }, id) => ({
      id: 1000 + id,
      time: 1,
      total: renders.length,
      avoidable: 0,
      likely: 0,
      renders: renders.map((row) => ({
        component: idOf(row.name),
        key: null,
        avoidable: false,
        findings: [],
        values: [],
        trigger,
        ...row,
      })),
    }))
  const counts = { renders: 1, mounts: 0, avoidable: 0, likely: 0, wastes: [] }
  return {
    commits: table(commits),
    triggers: table(
      steps.map(({ event = 'click', target = 'button "Add"', ms, replyTo }, id) => ({
        id,
        event,
        target,
        ms,
        replyTo,
        time: 1 + id,
      })),
    ),
    components: table(
      names.map((name) => ({ id: idOf(name), name, minified, source: idOf(name), ...counts })),
    ),
    rawPlaces: table(names.map((name) => ({ id: idOf(name), kind: 'component', name }))),
    places: table(
      names.map((name) => ({
        id: idOf(name),
        mapped,
        place: { file: `src/${name}.tsx`, line: 3, column: 1 },
        library: name.startsWith('Mui') ? 'mui' : null,
        stateNames: [`of${name}`],
      })),
    ),
    renderStatus: table([
      {
        id: 1,
        paused: false,
        flashing: false,
        picking: false,
        guessing: false,
        react: 'found',
        unlisted: 0,
        ...status,
      },
    ]),
  }
}
const analysisOf = (...steps) => finish(analyseForView(recording(steps)))

function show(tables, view: 'renders' | 'stores' = 'renders') {
  const source = {
    key: 'page',
    kind: 'live' as const,
    frame: 0,
    commands: [],
    tables,
    request: () => Promise.reject(new Error('closed')),
  }
  const { container } = render(<PanelApp model={createModel({ view, sources: [source] })} host={{}} />)
  return () => container.textContent
}

describe('the tree', () => {
  const rowsOf = (commits, unfolded = new Set<string>()) => {
    const { log, findingOf } = analysisOf({ commits })
    return rowsOfCascade(finish(branchesOf(log.renders, findingOf, { unfolded })))
  }
  const outline = (rows) =>
    rows.map(
      ({ depth, renders, folded }) =>
        `${' '.repeat(depth)}${renders[0].row.name}×${renders.length}+${folded.length}`,
    )

  test('alike siblings share a row, and so do their children, but a wasted render is not like a needed one', () => {
    const renders = [
      own('List'),
      ...times(4, () => wasted('Row', 0)),
      child('Row', 0),
      ...times(5, (at) => child('Cell', at + 1)),
    ]
    expect(outline(rowsOf([renders]))).toEqual([
      'List×1+0',
      ' Row×4+0',
      '  Cell×4+0',
      ' Row×1+0',
      '  Cell×1+0',
    ])
  })

  test('a library’s components fold under the app’s, and the app’s own below them stay in sight', () => {
    const commits = [
      [own('Form'), child('MuiBox', 0), child('MuiRoot', 1), child('Field', 2), child('MuiInput', 3)],
    ]
    const rows = rowsOf(commits)
    expect(outline(rows)).toEqual(['Form×1+2', ' Field×1+1'])
    expect(rows[0].cost.renders).toBe(5)
    expect(outline(rowsOf(commits, new Set([rows[0].key])))).toEqual([
      'Form×1+0',
      ' MuiBox×1+0',
      '  MuiRoot×1+0',
      '   Field×1+1',
    ])
  })

  test('commits are in order, with the path to what changed and the heads of what did not', () => {
    const [changed, same] = [{ changed: true }, { changed: false }]
    const rows = rowsOf([
      [own('Button', state(), same), child('Icon', 0, same)],
      [
        own('Page', state(), changed),
        child('Title', 0, changed),
        child('List', 0, same),
        ...times(100, () => child('Row', 2, same)),
      ],
    ])
    expect(outline(rows)).toEqual(['Button×1+0', 'Page×1+0', ' Title×1+0', ' List×1+0'])
    expect(rows.map(({ commit }) => commit)).toEqual([1, 2, undefined, undefined])
  })

  test('the libraries’ own updates share a row, but for one that changed a component of the app’s', () => {
    const rows = rowsOf([[own('MuiA'), own('MuiB'), own('MuiRouter'), child('Page', 2, { changed: true })]])
    expect(outline(rows)).toEqual(['MuiRouter×1+0', ' Page×1+0', 'MuiA×2+0'])
    expect(rows.at(-1)).toMatchObject({ inLibraries: true, expanded: false })
  })

  test('each render is counted once, however the tree is shaped', () => {
    const names = fc.constantFrom('List', 'Row', 'MuiBox')
    fc.assert(
      fc.property(fc.array(fc.tuple(names, fc.nat()), { maxLength: 50, size: 'max' }), (made) => {
        const renders = [own('App'), ...made.map(([name, above], at) => child(name, above % (at + 1)))]
        const rows = rowsOf([renders])
        expect(rows.reduce((sum, row) => sum + row.renders.length + row.folded.length, 0)).toBe(
          renders.length,
        )
      }),
      { seed: 1 },
    )
  })
})

test('the chain names each effect, and counts one that loops', () => {
  const byEffect = [own('List', state({ effectOf: 2 }))]
  const { log } = analysisOf({ commits: [[own('App')], byEffect, byEffect] })
  expect(
    chainOf(log.renders, log).links.map(({ effectOf, updates, times }) => [effectOf, updates[0].name, times]),
  ).toEqual([
    [undefined, 'ofApp', 1],
    ['List', 'ofList', 2],
  ])
})

test('in the chain, the app’s own state comes before a library’s', () => {
  const first = [...times(4, (at) => own(`Mui${at}`)), own('App')]
  const { log } = analysisOf({ commits: [first, [own('Mui0')], [own('Mui1')], [own('List')]] })
  const names = chainOf(log.renders, log).links.map(({ updates }) => updates.map(({ name }) => name))
  expect(names).toEqual([['ofApp', 'ofMui0', 'ofMui1'], [], ['ofList']])
})

test('the moves of a drag are one interaction, with the slowest paint, and two clicks stay two', () => {
  const step = (event, ms?) => ({ event, ms, commits: [[own('App')]] })
  const { interactions } = analysisOf(
    step('click'),
    step('click'),
    step('mousemove', 9),
    step('mousemove', 30),
    step('mousemove'),
  )
  expect(interactions.map(({ cost, ms }) => [cost.renders, ms])).toEqual([
    [1, null],
    [1, null],
    [3, 30],
  ])
})

test('a submit that renders nothing itself leads the story of its replies', () => {
  const reply = (replyTo) => ({ event: 'async', target: null, replyTo, commits: [[own('App')]] })
  const { interactions } = analysisOf({ event: 'submit', commits: [] }, reply(0), reply(1), reply(undefined))
  expect(
    interactions.map(({ event, cost, replies }) => [event, cost.renders, [...replies.values()]]),
  ).toEqual([
    ['submit', 2, [1, 2]],
    ['async', 1, []],
  ])
})

test('a step has its own share of each finding, and none of another step’s', () => {
  const step = (name, count) => ({ commits: [[own(`${name}List`), ...times(count, () => wasted(name, 0))]] })
  const analysis = analysisOf(step('A', 20), step('A', 5), step('B', 7))
  const ofStep = (one) =>
    findingsOfStep(analysis, one).map(({ finding }) => `${finding.components} ${finding.renders}`)
  expect(analysis.interactions.map(ofStep)).toEqual([['A 20'], ['A 5'], ['B 7']])
})

test('on the axis, interactions keep their order and never overlap, few of them fit, and the weightiest has a label', () => {
  fc.assert(
    fc.property(
      fc.array(fc.nat(1e7), { minLength: 1, maxLength: 300, size: 'max' }),
      fc.integer({ min: 200, max: 1400 }),
      (unsorted, room) => {
        const slots = layOutAxis(
          unsorted.sort((a, b) => a - b).map((time, weight) => ({ time, weight })),
          room,
        )
        const ends = slots.map(({ left, width }) => left + width)
        expect(slots.filter(({ left }, at) => left < ends[at - 1] - 1)).toEqual([])
        if (slots.length < room / 9) expect(ends.at(-1)).toBeLessThanOrEqual(room)
        if (slots.length < room / 20) expect(slots.at(-1).labelled).toBe(true)
      },
    ),
    { seed: 1, numRuns: 50 },
  )
})

describe('a baseline', () => {
  const click = (rows, target = 'button "Add 1"') => ({
    target,
    commits: [
      Object.entries(rows).flatMap(([name, count], at, all) => {
        const above = all.slice(0, at).reduce((sum, [, earlier]) => sum + 1 + (earlier as number), 0)
        return [own(`${name}List`), ...times(count, () => wasted(name, above))]
      }),
    ],
  })
  const baseline = () =>
    parseBaseline(
      JSON.stringify(takeBaseline(analysisOf(click({ A: 4, B: 4, C: 4, D: 4 })), 1, 'first load')),
    )!
  const changes = (...steps) =>
    findingsAgainst(baseline(), analysisOf(...steps), 'second load').map(
      ({ change, finding }) => `${change} ${finding.components}`,
    )

  test('says what is new, worse, better, gone and the same', () => {
    expect(changes(click({ A: 4, B: 9, C: 1, E: 1 }, 'button "Add 2"'))).toEqual([
      'new E',
      'worse B',
      'better C',
      'gone D',
      'same A',
    ])
  })

  test('calls nothing gone or better after other steps than its own', () => {
    const other = click({ C: 1 }, 'a "Home"')
    expect(changes(other).sort()).toEqual(['waiting A', 'waiting B', 'waiting C', 'waiting D'])
    expect(progressOf(baseline(), analysisOf(other))).toEqual({ steps: 1, repeated: 0, others: 1 })
  })

  const verdicts = (before, now, load = 'second load') =>
    findingsAgainst(before, now, load).map(
      ({ change, doubt, finding }) => `${doubt ?? change} ${finding.components}`,
    )

  test('calls nothing gone while the code is the same, or the log has holes', () => {
    const mended = click({ A: 4, B: 4, C: 4 })
    expect(verdicts(baseline(), analysisOf(mended), 'first load')).toContain('code D')
    const withHoles = finish(analyseForView(recording([mended], { status: { unlisted: 9 } })))
    expect(verdicts(baseline(), withHoles)).toContain('holes D')
  })

  test('takes the same button for another step, where it changes something else on the page', () => {
    const step = (drawer, rows) => ({
      commits: [[own('List'), child(drawer, 0, { drew: true }), ...times(rows, () => wasted('Row', 0))]],
    })
    const before = takeBaseline(analysisOf(step('Total', 4)), 1, 'first load')
    expect(verdicts(before, analysisOf(step('Total', 0)))).toEqual(['gone Row'])
    expect(verdicts(before, analysisOf(step('Warning', 0)))).toEqual(['steps Row'])
  })

  test('says that a finding is uncovered, where its components render no more than before', () => {
    const needed = { commits: [[own('AList'), ...times(4, () => child('A', 0))]] }
    const before = takeBaseline(analysisOf(needed), 1, 'first load')
    expect(verdicts(before, analysisOf(click({ A: 4 }, 'button "Add"')))).toEqual(['uncovered A'])
  })

  test('of the first release, which has no number, still opens and compares', async () => {
    const finding = (name) => ({
      fault: 'equal-prop',
      components: [name],
      renders: 4,
      ms: null,
      certain: true,
      at: { file: `src/${name}List.tsx`, line: 3, column: 1 },
      library: null,
      advice: 'Keep `style` with useMemo.',
      steps: [0],
    })
    const released = {
      time: 1,
      steps: [{ name: 'click button "Add #"', times: 1 }],
      findings: ['A', 'B'].map(finding),
    }
    localStorage.setItem('storelens-panel:1:baseline:', JSON.stringify(JSON.stringify(released)))
    const text = show(recording([click({ A: 4 })]))
    await waitFor(() => expect(text()).toMatch(/1 of 1 step repeated.*gone: 4 → 0 renders.*same: 4 renders/))
  })

  test.each([
    '',
    '{',
    'null',
    '{"version":3,"time":1,"steps":[],"findings":[]}',
    '{"time":1,"steps":[],"findings":[{}]}',
  ])('is not made of the stored text %j', (text) => {
    expect(parseBaseline(text)).toBeUndefined()
  })
})

describe('Markdown', () => {
  function readBack(markdown) {
    const { body } = new DOMParser().parseFromString(marked.parse(markdown), 'text/html')
    return {
      live: body.querySelectorAll('a, img, em').length,
      code: [...body.querySelectorAll('code')].map((one) => one.textContent),
    }
  }

  test('a code span gives its text back exactly', () => {
    const text = fc
      .array(fc.constantFrom('`', '``', ' ', 'a', '[x](y)', '<b>', '*', '&amp;'), { minLength: 1 })
      .map((parts) => parts.join(''))
    fc.assert(
      fc.property(text, (written) => {
        expect(splitCodeSpans(`a ${codeSpan(written)} b`)).toEqual(['a ', written, ' b'])
        expect(readBack(`a ${codeSpan(written)} b`)).toEqual({ live: 0, code: [written] })
      }),
      { seed: 1 },
    )
  })

  test.each(['a`[link](http://x.test)`b', 'two  spaces', ' *padded* ', '`<img src=x>'])(
    '%j stays text wherever it stands',
    (text) => {
      const values = [{ kind: 'props', name: text, before: text, after: text }]
      const analysis = analysisOf({
        target: text,
        commits: [[own('App'), { ...wasted(text, 0, text), values }]],
      })
      const { interactions, log } = analysis
      const [cascade, advice] = cascadeAsMarkdown(interactions[0], log.renders, analysis, [])
        .split('#### Advice')
        .map(readBack)
      const findings = readBack(findingsAsMarkdown(analysis.findings, []))
      expect([cascade.live, advice.live, findings.live]).toEqual([0, 0, 0])
      const quoted = JSON.stringify(text)
      expect(cascade.code).toEqual([
        `click ${text}`,
        'App',
        'src/App.tsx:3',
        'ofApp',
        text,
        `src/${text}.tsx:3`,
        text,
        quoted,
        quoted,
      ])
      for (const { code } of [advice, findings])
        expect(code.filter((span) => span === text).length).toBeGreaterThanOrEqual(2)
    },
  )
})

describe('the view', () => {
  const oneRender = (row, options?) => recording([{ commits: [[row]] }], options)

  test('shows no time that was not measured, and does not offer to size by one', async () => {
    const text = show(oneRender(own('App')))
    await screen.findByRole('treeitem')
    expect(text()).not.toMatch(/\d ms|paint|Render time/)
  })

  test('calls an app fast only if its steps were quick, and says nothing of the kind about a log with holes', async () => {
    const said = async (ms, status = {}) => {
      cleanup()
      show(recording([{ ms, commits: [[own('App')]] }], { status }))
      return (await screen.findByRole('region', { name: 'Findings' })).textContent
    }
    expect(await said(30)).toContain('The app is fast')
    expect(await said(900)).toMatch(/^(?!.*is fast).*the slowest step took 900 ms/)
    for (const hole of [{ unlisted: 5 }, { unjudged: 5 }, { paused: true }])
      expect(await said(30, hole)).toMatch(/^(?!.*(is fast|No render)).*The log is incomplete/)
  })

  test('folds minor findings away, and selects the slowest step at one click', async () => {
    const step = (target, ms) => ({ target, ms, commits: [[own('List'), wasted('Row', 0)]] })
    const text = show(recording([step('a "One"', 20), step('a "Two"', 90), step('a "Three"', 30)]))
    const unfold = await screen.findByRole('button', { name: 'Show 1 minor finding' })
    expect(text()).not.toContain('New but equal prop')
    fireEvent.click(unfold)
    expect(text()).toContain('New but equal prop3 renders')
    fireEvent.click(screen.getByRole('button', { name: 'Slowest step' }))
    await waitFor(() => expect(text()).toMatch(/New but equal prop1 render.*click a "Two" → /))
  })

  test('names the hook call that woke a component, and what changed in its value', async () => {
    const tables = oneRender(
      own('App', { kind: 'external', names: [], hookIndexes: [2], changes: ['search'] }),
    )
    const at = { file: 'src/App.tsx', line: 38, column: 1 }
    const hook = { name: 'useLocation', from: 'router', via: { hook: 'useLocation', at } }
    tables.components.rows[0].hooks = [{ index: 2, at: 90 }]
    tables.places.rows.push({ id: 90, mapped: true, place: at, library: null, hook })
    const text = show(tables)
    await waitFor(() => expect(text()).toContain('useLocation() changed searchApp.tsx:38'))
    expect(text()).not.toMatch(/external store|a store of/)
  })

  test('has the agent’s count, and says how many renders the log has dropped', async () => {
    const text = show(oneRender(own('App'), { status: { seen: 12_001, unlisted: 12_000 } }))
    await waitFor(() => expect(text()).toContain('12,001 renders, 12,000 not in the log'))
  })

  test.each(['Overview', 'Log'])(
    'in %s, has an unnamed store’s snapshots, and says that a line was left out',
    async (mode) => {
      const values = [{ kind: 'external', name: 'snapshot', before: 'offline', after: 'online' }]
      const text = show(oneRender(own('App', { kind: 'external', names: [], untraced: true }, { values })))
      fireEvent.click(screen.getByRole('button', { name: mode }))
      await waitFor(() => expect(text()).toMatch(/an external store "offline" → "online"\s*line left out/))
    },
  )

  test('of a large state, shows the property that changed', async () => {
    const form = (busy) => ({
      type: 'object',
      size: 2,
      entries: [
        ['title', 'A title that fills the line'],
        ['busy', busy],
      ],
    })
    const text = show(
      oneRender(
        own('App', state(), {
          values: [{ kind: 'state', name: 'state 1', before: form(false), after: form(true) }],
        }),
      ),
    )
    await waitFor(() => expect(text()).toContain('state ofApp {busy: false → true, …}'))
  })

  test('of a class’s state, shows the key that changed', async () => {
    const whole = (open) => ({
      type: 'object',
      size: 2,
      entries: [
        ['id', 1],
        ['open', open],
      ],
    })
    const values = [{ kind: 'state', name: 'state 1', before: whole(false), after: whole(true) }]
    const text = show(oneRender(own('App', state({ names: ['open'] }), { values })))
    await waitFor(() => expect(text()).toContain('state open false → true'))
  })

  test('names a package once, however many states of one render it set', async () => {
    const tables = oneRender(own('App', state(), { causes: [state({ at: 90 }), state({ hook: 1, at: 91 })] }))
    tables.places.rows.push(...[90, 91].map((id) => ({ id, mapped: true, place: null, library: 'router' })))
    show(tables)
    expect((await screen.findByRole('treeitem')).textContent.match(/by router/g)).toHaveLength(1)
  })

  test('ranks the app’s own components before a library’s that render more', async () => {
    const tables = recording([{ commits: [[own('MuiX'), own('App')]] }])
    tables.components.rows[0].renders = 50
    const text = show(tables)
    fireEvent.click(screen.getByRole('button', { name: 'Ranking' }))
    await waitFor(() => expect(text()).toMatch(/App\.tsx:3.*MuiX\.tsx:3/))
  })

  test('ranks by real names, with file and package', async () => {
    const tables = oneRender(own('MuiX', state()), { minified: true })
    tables.places.rows[0].name = 'Tooltip'
    const text = show(tables)
    fireEvent.click(screen.getByRole('button', { name: 'Ranking' }))
    await waitFor(() => expect(text()).toMatch(/Tooltip mui.*MuiX\.tsx:3/))
  })

  test.each([
    [
      'says how to open a closed store',
      oneRender(own('App', { kind: 'external', names: [], closed: true })),
      'call startBridge()',
    ],
    [
      'says that React cannot be read',
      recording([], { status: { react: 'unreadable' } }),
      'cannot read this page’s React',
    ],
    [
      'names a second renderer',
      recording([], { status: { otherRenderers: ['ink'] } }),
      'also renders with ink',
    ],
    [
      'hints at minified names',
      oneRender(own('Xe'), { minified: true, mapped: false }),
      'Names are minified',
    ],
  ])('%s', async (_, tables, words) => {
    const text = show(tables)
    await waitFor(() => expect(text()).toContain(words))
  })

  test('has no hint about names that a map has supplied', async () => {
    const text = show(oneRender(own('Xe'), { minified: true }))
    await screen.findByRole('treeitem')
    expect(text()).not.toContain('minified')
  })

  test.each([
    [undefined, 'Renders'],
    ['"stores"', 'Stores'],
  ])('with React and no stores, and %s as the last view, opens on %s', (last, title) => {
    if (last) localStorage.setItem('storelens-panel:1:view', last)
    show(recording([]), 'stores')
    expect(screen.getByRole('tab', { selected: true }).textContent).toBe(title)
  })
})
