import { expect, test } from 'vitest'
import { Recent } from '../../../bridge/page/capture/recent.ts'

test('the last few are given newest first, before and after the oldest are overwritten', () => {
  const recent = new Recent(3)
  const all = []
  for (let item = 0; item < 8; item++) {
    expect([...recent.newestFirst()]).toEqual(all.slice(0, 3))
    recent.add(item)
    all.unshift(item)
  }
})
