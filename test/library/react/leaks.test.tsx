// @vitest-environment jsdom
import { render } from '@testing-library/react'
import { computed, createScope, createStore, effect } from 'storelens'
import { useSetup, useStore } from 'storelens/react'
import { expect, test } from 'vitest'
import { coreOf } from '../../../library/core/store/store-core.ts'
import { probe } from '../../../library/probe/probe.ts'

const COUNT = 10_000
const shared = createStore('shared', { state: { rows: Array.from({ length: COUNT }, (_, id) => ({ id })) } })

async function expectNothingLeft(refs: WeakRef<object>[]) {
  expect(refs).toHaveLength(COUNT)
  await expect
    .poll(
      () => (
        gc!(),
        new Promise((done) => setTimeout(done)).then(() => (gc!(), refs.filter((ref) => ref.deref()).length))
      ),
      { timeout: 20_000 },
    )
    .toBe(0)
  expect(probe.parts().map(({ name }: any) => name)).toEqual(['shared'])
  expect(coreOf(shared).trie.empty).toBe(true)
  expect(coreOf(shared).attached.size).toBe(2)
}

function setUp(index: number, refs: WeakRef<object>[]) {
  const own = createStore('own', { state: { n: index } })
  const sum = computed(() => own.state.n + shared.state.rows[index].id)
  effect(() => sum.getState())
  shared.watch(['rows', index], () => own.state.n++)
  shared.onChange(() => own.state.n++)
  refs.push(new WeakRef(own))
  return sum
}

test('10,000 scopes with stores, effects and listeners leave nothing behind', async () => {
  const refs: WeakRef<object>[] = []
  Array.from({ length: COUNT }, (_, index) => createScope(() => setUp(index, refs))).forEach(({ dispose }) =>
    dispose(),
  )
  await expectNothingLeft(refs)
})

test('10,000 stores that were never disposed are not kept alive by the registry or by what they read', async () => {
  const refs = Array.from({ length: COUNT }, (_, index) => {
    const store = createStore('own', { state: {}, computed: { id: () => shared.state.rows[index].id } })
    expect(store.state.id).toBe(index)
    return new WeakRef(store)
  })
  await expectNothingLeft(refs)
})

test('10,000 components leave nothing behind', async () => {
  const refs: WeakRef<object>[] = []
  function Row({ index }) {
    const sum = useSetup(() => setUp(index, refs))
    return useStore(sum) + useStore(shared).rows[index].id ? null : 'first'
  }
  const view = render(Array.from({ length: COUNT }, (_, index) => <Row key={index} index={index} />))
  expect(view.container.textContent).toBe('first')
  view.unmount()
  // React holds on to the last component that it rendered until it renders another.
  const Other = () =>
    useStore(
      computed(() => null),
      () => null,
    )
  render(<Other />).unmount()
  await expectNothingLeft(refs)
})
