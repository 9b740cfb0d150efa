import { expect, test } from 'vitest'
import { startTestAgent } from '../test-panel.ts'

/** Chrome refuses a larger message on a port. It measures the message's JSON, in UTF-8. */
const PORT_BYTES = 64 * 1024 * 1024
const largest = (messages) => Math.max(...messages.map((sent) => Buffer.byteLength(JSON.stringify(sent))))
const long = '語'.repeat(25_000_000)

test('a reply of wide characters that the port would refuse is an error instead', async () => {
  const { openPanel, wire } = startTestAgent({}, [(agent) => agent.command('stateAt', () => long)])
  const panel = await openPanel()
  await expect(panel.request('stateAt', { entry: 1 })).rejects.toThrow('too large to send')
  expect(largest(wire.sent)).toBeLessThan(PORT_BYTES)
})

test('such a request is refused before it is sent', async () => {
  const panel = await startTestAgent().openPanel()
  await expect(panel.request('search', { text: long })).rejects.toThrow('bytes, and this has more')
})

test('such a row is counted as left out, and the others arrive', async () => {
  const rows = [long, 'click'].map((event) => ({ event, target: null, time: 0 }))
  const report = (agent) =>
    agent.table(
      'triggers',
      () => rows,
      (row) => row,
    )
  const { openPanel, wire } = startTestAgent({}, [report])
  const panel = await openPanel()
  await panel.settle()
  expect([panel.rows('triggers').map(({ event }) => event.length), panel.omitted.triggers]).toEqual([[5], 1])
  expect(largest(wire.sent)).toBeLessThan(PORT_BYTES)
})
