import { expect, test } from 'vitest'
import { PathSet } from '../../../bridge/page/capture/path-set.ts'
import { keepCause } from '../../../bridge/page/capture/log/rows.ts'

test('a kept cause does not gain the paths that its source gets later', () => {
  const paths = new PathSet()
  paths.add(['a'])
  const storeCause = {
    kind: 'store',
    store: { name: 'cart' },
    action: 'add',
    changes: [],
    paths,
    exact: true,
  }
  const kept = keepCause(storeCause, { entryOf: () => undefined })
  paths.add(['b'])
  expect([kept.paths, paths.list]).toEqual([[['a']], [['a'], ['b']]])
})
