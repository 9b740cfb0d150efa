import { expect, test } from 'vitest'
import { gzipped, kilobytesOf, modules } from '../../bench/size/gzipped.ts'
import { injectedCode } from '../../bridge/e2e/injected-code.ts'

const storeAlone = gzipped(modules.store)
const withStore = (entry: string) => `${modules.store}; export * from 'storelens/${entry}'`

test('createStore with useStore stays under 15 kB', async () => {
  expect(await storeAlone).toBeLessThan(15)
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
  expect((await gzipped(withStore(entry))) - (await storeAlone)).toBeLessThan(budget)
})

test.each([
  ['bridge', 82],
  ['panel', 425],
  ['testing', 210],
  ['e2e', 152],
])('storelens/%s stays under %d kB, with all that it loads later', async (entry, budget) => {
  expect(await gzipped(`export * from 'storelens/${entry}'`)).toBeLessThan(budget)
})

test('the script that storelens/e2e puts into a page stays under 85 kB', async () => {
  expect(kilobytesOf(await injectedCode())).toBeLessThan(85)
})
