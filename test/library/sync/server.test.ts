import { createStore } from 'storelens'
import { createChannel, sync } from 'storelens/sync'
import { expect, onTestFinished, test, vi } from 'vitest'
import { stubNetwork } from './network.ts'

test('on a server, sync and channels open nothing, so that no request hears another', async () => {
  const network = stubNetwork()
  onTestFinished(() => void vi.unstubAllGlobals())
  const store = createStore('request', { state: { user: '' } })
  const shared = sync(store)
  const channel = createChannel('chat', { batchMs: 0 })
  store.set('user', 'Ada')
  channel.post('say', 'hello')
  await shared.ready
  expect([network.channels, await channel.ping(), channel.getState().error]).toEqual([[], [], undefined])
  expect(shared.getState().status).toBe('ready')
})
