// @vitest-environment jsdom
import { act, cleanup, render } from '@testing-library/react'
import { memo } from 'react'
import { createStore } from 'storelens'
import { useStore } from 'storelens/react'
import { afterEach, expect, test } from 'vitest'
import { finish } from '../../../bridge/analysis/report/steps.ts'
import { analyseForView } from '../../../panel/views/renders/analysis.ts'
import { branchesOf, rowsOfCascade } from '../../../panel/views/renders/cascade-rows.ts'
import { filterLines } from '../../../panel/views/renders/lines.ts'
import { cascadeAsMarkdown } from '../../../panel/views/renders/markdown.ts'
import { startTestAgent } from '../../bridge/test-panel.ts'

Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: true })
afterEach(cleanup)

/** One commit of two actions. `Total` is woken by both, and drags a child along. */
async function commitOfTwoActions(note = 'gift') {
  const panel = await startTestAgent().openPanel()
  const cart = createStore('cart', {
    state: { qty: 1, note: '' },
    actions: {
      more() {
        this.qty++
      },
      write(text) {
        this.note = text
      },
    },
  })
  const Price = memo(function Price() {
    return null
  })
  const Note = () => useStore(cart, 'note')
  const Total = () => (
    <p>
      {useStore(cart, (state) => state.qty + state.note)}
      <Price style={{ top: 0 }} />
    </p>
  )
  render([<Note key="n" />, <Total key="t" />])
  act(() => (cart.actions.more(), cart.actions.write(note)))
  await panel.settle()
  const commits = panel.rows('commits').map((commit) => ({
    ...commit,
    renders: commit.renders.map((row) => ({ ...row, duration: undefined })),
  }))
  return { commit: commits.at(-1), commits, timeline: panel.rows('timeline') }
}

const analysisOf = (...commits) => finish(analyseForView({ commits: { rows: commits, omitted: 0 } }))
const rootsOf = (commit) => finish(branchesOf(analysisOf(commit).log.renders, new Map()))
function markdownOf(commit, timeline) {
  const analysis = analysisOf(commit)
  return cascadeAsMarkdown(analysis.interactions[0], analysis.log.renders, analysis, timeline)
}

const outline = (rows) =>
  rows.map(({ depth, action, renders }) => '  '.repeat(depth) + (action?.action ?? renders[0].row.name))

test('the cascade has each action in order, the components that it woke, and their children', async () => {
  const { commit } = await commitOfTwoActions()
  const rows = rowsOfCascade(rootsOf(commit))
  expect(outline(rows)).toEqual(['more', '  Total', '    Price', 'write', '  Note', '  Total', '    Price'])
  expect(outline(rowsOfCascade(rootsOf(commit), new Map([0, 5].map((at) => [rows[at].key, false]))))).toEqual(
    ['more', 'write', '  Note', '  Total'],
  )
})

test('in the log, a dragged child follows its parent, not a sibling that a store woke', async () => {
  const { commit } = await commitOfTwoActions()
  const [note, total, price] = commit.renders
  const { lines } = analysisOf({ ...commit, renders: [total, note, { ...price, above: 0 }] })
  expect(lines.map(({ row, above }) => [row.name, above?.row.name])).toEqual([
    ['Total', undefined],
    ['Price', 'Total'],
    ['Note', undefined],
  ])
})

test('the log is filtered by text, by waste, and by the action that led to a render', async () => {
  const { commits, timeline } = await commitOfTwoActions()
  const { lines, linesByEntry, findingOf } = analysisOf(...commits)
  const names = (renders) => renders.map(({ row }) => row.name)
  expect(names(finish(filterLines(lines, { text: 'cart.write NOTE' })))).toEqual(['Note', 'Total'])
  expect(names(finish(filterLines(lines, { wastedBy: findingOf })))).toEqual(['Price'])
  expect(names(linesByEntry.get(timeline.at(-2).id))).toEqual(['Total', 'Price'])
})

test('a commit is copied as Markdown with its values and its advice', async () => {
  const { commit, timeline } = await commitOfTwoActions()
  expect(markdownOf(commit, timeline).split('\n')).toEqual([
    '### event not seen: 3 renders, of which 2 changed the page',
    '',
    '- `cart.more` changed `qty` (`1` → `2`)',
    '  - `Total key=t`: `cart.more` changed `qty`',
    '    - `Price`: prop `style` (`{top: 0}` → `{top: 0}`) **avoidable**',
    '- `cart.write` changed `note` (`""` → `"gift"`)',
    '  - `Note key=n`: `cart.write` changed `note`',
    '  - `Total key=t`: `cart.write` changed `note`',
    '    - `Price`: prop `style` (`{top: 0}` → `{top: 0}`) **avoidable**',
    '',
    '#### Advice',
    '',
    '- `Price`: The prop `style` is new but equal. `Total` makes a new but equal `style` each time, which defeats the memo of `Price`. Keep it with useMemo, or move it out of `Total` if it uses nothing there.',
    '',
  ])
})

test('text of the page stays inside its code span', async () => {
  const { commit, timeline } = await commitOfTwoActions('`![x](y)')
  expect(markdownOf(commit, timeline)).toContain('→ `` "`![x](y)" ``)')
})

test('rows of a file that point at themselves, or at nothing, still make a tree', async () => {
  const { commit } = await commitOfTwoActions()
  const price = { ...commit.renders[2], findings: [{ fault: 'constructor', names: [], likely: false }] }
  const looped = { ...commit, renders: [0, 9].map((above) => ({ ...price, above })) }
  expect(rowsOfCascade(rootsOf(looped)).map(({ depth }) => depth)).toEqual([0, 0])
  expect(markdownOf(looped, [])).toContain('It has the fault `constructor`.')
})
