import { expect, test } from 'vitest'
import { gzipped, modules } from '../../bench/size/gzipped.ts'

const withStore = (entry: string) => `${modules.store}; export * from 'storelens/${entry}'`

// This guards against growth. The aim is lower and is not met: docs/benchmarks.md has the figures.
test('createStore with useStore stays within its budget', async () => {
  expect(await gzipped(modules.store)).toBeLessThan(19.5)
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
