// @vitest-environment jsdom
import { act, cleanup, render } from '@testing-library/react'
import { memo } from 'react'
import { createStore } from 'storelens'
import { useStore } from 'storelens/react'
import { afterEach, expect, test } from 'vitest'
import { cascadeOf } from '../../../panel/views/renders/cascade.ts'
import { filterLines, linesOf } from '../../../panel/views/renders/lines.ts'
import { commitAsMarkdown } from '../../../panel/views/renders/markdown.ts'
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
  const commit = { ...panel.rows('commits').at(-1), duration: undefined }
  return { commit, commits: panel.rows('commits'), timeline: panel.rows('timeline') }
}

const outline = (rows) =>
  rows.map(({ depth, action, line }) => '  '.repeat(depth) + (action?.action ?? line.render.name))

test('the cascade has each action in order, the components that it woke, and their children', async () => {
  const { commit } = await commitOfTwoActions()
  const rows = cascadeOf(commit)
  expect(outline(rows)).toEqual(['more', '  Total', '    Price', 'write', '  Note', '  Total', '    Price'])
  expect(outline(cascadeOf(commit, new Set([rows[0].key, rows[5].key])))).toEqual([
    'more',
    'write',
    '  Note',
    '  Total',
  ])
})

test('in the log, a dragged child follows its parent, not a sibling that a store woke', async () => {
  const { commit } = await commitOfTwoActions()
  const [note, total, price] = commit.renders
  const lines = linesOf({ ...commit, renders: [total, note, { ...price, above: 0 }] })
  expect(lines.map(({ render, depth }) => [render.name, depth])).toEqual([
    ['Total', 0],
    ['Price', 1],
    ['Note', 0],
  ])
})

test('the log is filtered by text, by waste, and by the action that led to a render', async () => {
  const { commits, timeline } = await commitOfTwoActions()
  const names = (filter) => filterLines(commits, filter).map(({ render }) => render.name)
  expect(names({ text: 'cart.write NOTE' })).toEqual(['Note', 'Total'])
  expect(names({ wasteOnly: true })).toEqual(['Price'])
  expect(names({ entry: timeline.at(-2).id })).toEqual(['Total', 'Price'])
})

test('a commit is copied as Markdown with its values and its advice', async () => {
  const { commit, timeline } = await commitOfTwoActions()
  expect(commitAsMarkdown(commit, timeline).split('\n')).toEqual([
    '### React commit: 3 renders, 1 avoidable',
    '',
    '- `cart.more` changed `qty` (`qty`: `1` → `2`)',
    '  - `Total key=t`: `cart.more` changed `qty`',
    '    - `Price`: prop `style` (`style`: `{top: 0}` → `{top: 0}`) **avoidable**',
    '- `cart.write` changed `note` (`note`: `""` → `"gift"`)',
    '  - `Note key=n`: `cart.write` changed `note`',
    '  - `Total key=t`: `cart.write` changed `note`',
    '    - `Price`: prop `style` (`style`: `{top: 0}` → `{top: 0}`) **avoidable**',
    '',
    '#### Advice',
    '',
    '- `Price`: The prop `style` is new but equal: keep it with useMemo, or move it out of the parent.',
    '',
  ])
})

test('text of the page stays inside its code span', async () => {
  const { commit, timeline } = await commitOfTwoActions('`![x](y)')
  expect(commitAsMarkdown(commit, timeline)).toContain('→ `` "`![x](y)" ``)')
})

test('rows of a file that point at themselves, or at nothing, still make a tree', async () => {
  const { commit } = await commitOfTwoActions()
  const price = { ...commit.renders[2], findings: [{ fault: 'constructor', names: [], likely: false }] }
  const looped = { ...commit, renders: [0, 9].map((above) => ({ ...price, above })) }
  expect(linesOf(looped).map(({ depth }) => depth)).toEqual([0, 0])
  expect(commitAsMarkdown(looped, [])).toContain('It has the fault `constructor`.')
})
