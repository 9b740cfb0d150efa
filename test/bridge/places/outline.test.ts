import { expect, test } from 'vitest'
import { outlineOf } from '../../../bridge/analysis/places/outline.ts'
import { nameStates } from '../../../bridge/analysis/places/state-names.ts'

const IMPORTS = `import React, { memo, forwardRef, useState, useReducer, useRef, useEffect, useTransition,
  useOptimistic, useActionState, useState as useValue } from 'react'\n`
const outline = (code: string, file = 'src/price-tag/index.tsx') => outlineOf(IMPORTS + code, file)!

test.each([
  ['function Row() {}', 'Row'],
  ['export const Row: FC<Props> = ({ a }) => <a>don’t / "</a>', 'Row'],
  ['const Row = memo(forwardRef<A, B>((props, ref) => null)) as Thing', 'Row'],
  ['const Row = React.memo(function Inner() {})', 'Inner'],
  ['export default class Row extends Component { render() {} }', 'Row'],
  ['export default memo(() => null)', 'PriceTag'],
  ['Table.Row = () => null', 'Row'],
  ['const parts = { Row() {} }', 'Row'],
  ['const Row = connect(() => ({}))', undefined],
  ['const rows = list.map(() => null)', undefined],
])('%s is named %s', (code, name) => {
  expect(outline(code).definitions.map((definition) => definition.name)).toEqual([name])
})

test.each([
  [
    'const [a] = useState(); useRef(); const [b] = React.useReducer(f); const [c] = useValue()',
    3,
    ['a', 'b', 'c'],
  ],
  ['const [a] = useState(); useTheme(); const [b] = useState(); useRouter()', 2, ['a', 'b']],
  [
    'const [a] = useState(); useOne(); const [b] = useState(); x.useTwo(); const [c] = useState()',
    4,
    ['a', null, null, 'c'],
  ],
  ['const [a] = useState(useOne())', 2, [null, 'a']],
  ['store.use.bears(); const [a] = useState()', 2, [null, 'a']],
  [
    'const [busy] = useTransition(); const [shown] = useOptimistic(); const [a, , pending] = useActionState()',
    4,
    ['busy', 'shown', 'a', 'pending'],
  ],
  [
    'const [, force] = useState(); const pair = useState(); const [{ x }] = useState(); const [a] = useState()',
    4,
    [null, null, null, 'a'],
  ],
  ['const [a] = useState(); function useInner() { const [b] = useState() }', 1, ['a']],
  ['const [a] = useState(); hookInDisguise()', 2, undefined],
  ['if (x) { const [a] = useState() } else { const [b] = useState() } useOne()', 2, undefined],
  ['const [a] = other.useState()', 1, undefined],
])('the state of { %s }, with %d state hooks', (body, total, names) => {
  expect(nameStates(outline(`function App() { ${body} }`).definitions[0]!.hooks, total)).toEqual(names)
})

test.each([
  ['const [query, update] = useState(); const go = () => update(1)', ['query']],
  ['const [cart, dispatch] = useReducer(f); useEffect(() => { dispatch(1) })', ['cart']],
  ['const [query, setQuery] = useState(); const go = ({ setQuery }) => setQuery(1)', []],
  ['const [query, setQuery] = useState(); { const setQuery = other; setQuery(1) }', []],
  ['const [query, setQuery] = useSearch(); setQuery(1)', []],
  ['setQuery(1)', []],
])('the setters called in { %s }', (body, states) => {
  expect(outline(`function App() { ${body} }`).setterCalls.map(({ state }) => state)).toEqual(states)
})

test('a source in another language has no outline', () => {
  expect(outlineOf('(defn app [] [:div "a" #{1}])', 'app.cljs')).toBeUndefined()
})

test.each([
  ['React', ['open']],
  ["require('react')", ['open']],
  ["require('other')", undefined],
])('a hook that is taken from %s', (from, names) => {
  const code = `const { useState, ...rest } = ${from}; function App() { const [open] = useState() }`
  expect(nameStates(outlineOf(code, 'app.js')!.definitions[0]!.hooks, 1)).toEqual(names)
})
