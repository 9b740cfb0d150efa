import { expect, test } from 'vitest'
import { gzipped, modules } from '../../bench/size/gzipped.ts'

const withStore = (entry: string) => `${modules.store}; export * from 'storelens/${entry}'`

test('createStore with useStore stays under 15 kB', async () => {
  expect(await gzipped(modules.store)).toBeLessThan(15)
})

test('storelens/match is smaller than ts-pattern', async () => {
  expect(await gzipped(modules.match)).toBeLessThan(await gzipped(modules.tsPattern))
})

test.each([
  ['react', 4.5],
  ['persist', 10],
  ['undo', 12],
  ['sync', 10],
  ['stage', 3.2],
  ['events', 0.4],
  ['dom', 0.8],
])('storelens/%s adds less than %d kB to them', async (entry, budget) => {
  expect((await gzipped(withStore(entry))) - (await gzipped(modules.store))).toBeLessThan(budget)
})
