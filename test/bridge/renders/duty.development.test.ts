// @vitest-environment jsdom
import { expect, test } from 'vitest'
import { startTestAgent } from '../test-panel.ts'
import { mountCounter, rendersIn, waitOutHello } from './duty.ts'

test('a development build is observed however late the panel opens', async () => {
  const { openPanel } = startTestAgent()
  const bump = mountCounter()
  waitOutHello()
  bump()
  bump()
  expect(await rendersIn(await openPanel())).toEqual(['mount', 'store', 'store'])
})
