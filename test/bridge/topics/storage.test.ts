// @vitest-environment jsdom
import { createScope, createStore } from 'storelens'
import { persist } from 'storelens/persist'
import { createChannel } from 'storelens/sync'
import { undoable } from 'storelens/undo'
import { expect, onTestFinished, test, vi } from 'vitest'
import { memoryStorage } from '../../library/persist/memory-storage.ts'
import { plain, startTestAgent } from '../test-panel.ts'

const KEY = 'storelens:app'

async function setUp(options = {}, entries = {}) {
  const { openPanel, traffic } = startTestAgent(options)
  const storage = memoryStorage(entries)
  const { value, dispose } = createScope(() => {
    const store = createStore('app', { state: { note: '', auth: { token: '' } } })
    const saved = persist(store, { storage, ttl: 1000, delayMs: 60_000 })
    return { store, saved, steps: undoable(store, { persist: { storage } }) }
  })
  onTestFinished(dispose)
  const panel = await openPanel()
  const key = () => panel.rows('persisted').find((row) => row.key === KEY)!
  const history = () => panel.rows('histories')[0]
  const until = (read) => vi.waitUntil(read, { timeout: 10_000 })
  await until(() => key().contents)
  return { ...value, storage, panel, traffic, key, history, until }
}

test('a key shows stored against live, and can be flushed and cleared', async () => {
  const { store, storage, panel, key, until } = await setUp(
    {},
    { [KEY]: '{"state":{"note":"old","auth":{"token":""}}}' },
  )
  store.set('note', 'new')
  await until(() => key().contents!.differenceCount)
  expect(key()).toMatchObject({ pending: true, storage: 'custom', paths: [''] })
  expect(key().contents!.differences).toEqual([{ op: 'set', path: 'note', before: 'old', after: 'new' }])

  await panel.request('persist.flush', { id: key().id })
  await panel.settle()
  const { stored, differenceCount } = key().contents!
  expect([plain(stored!.value), differenceCount]).toEqual([store.getState(), 0])
  expect(stored).toMatchObject({ size: storage.entries[KEY].length, expiresAt: stored!.savedAt! + 1000 })

  await panel.request('persist.clear', { id: key().id })
  await panel.settle()
  expect([storage.entries[KEY], key().contents!.stored]).toEqual([undefined, undefined])
})

test('a stopped key leaves the panel, though its last write is reported after that', async () => {
  const { store, saved, panel, key } = await setUp()
  const { id } = key()
  store.set('note', 'last')
  saved.stop()
  await saved.clear()
  await panel.settle()
  expect(key()).toBeUndefined()
  await expect(panel.request('persist.read', { id })).rejects.toThrow('stopped')
})

test('a history shows its steps and their diffs, and moves the app', async () => {
  const { store, steps, panel, history } = await setUp()
  steps.save('blank')
  for (const note of ['a', 'b']) store.update((state) => (state.note = note), `write ${note}`)
  const { id } = history()
  await panel.request('undo.jump', { id, position: 1 })
  await panel.settle()
  expect(store.getState().note).toBe('a')
  expect(history()).toMatchObject({
    position: 1,
    steps: [{ label: 'write a' }, { label: 'write b', paths: ['note'] }],
  })
  expect(await panel.request('undo.diff', { id, step: 1 })).toEqual([
    { op: 'set', path: 'note', before: 'a', after: 'b' },
  ])
  await panel.request('undo.restore', { id, checkpoint: history().checkpoints[0].id })
  expect(store.getState().note).toBe('')
  await expect(panel.request('undo.jump', { id, position: 9 })).rejects.toThrow('gone')
})

test('readOnly refuses every command that writes', async () => {
  const { store, storage, panel, key, history } = await setUp({ readOnly: true }, { [KEY]: '{"state":{}}' })
  store.set('note', 'kept')
  for (const command of [
    'persist.flush',
    'persist.clear',
    'undo.jump',
    'undo.clear',
    'undo.restore',
  ] as const) {
    const id = (command.startsWith('undo') ? history() : key()).id
    await expect(panel.request(command, { id, position: 0, checkpoint: 0 })).rejects.toThrow(/read.?only/i)
  }
  expect([store.getState().note, storage.entries[KEY]]).toEqual(['kept', '{"state":{}}'])
})

test('redact holds in stored values, backups, errors, steps and checkpoints', async () => {
  const entries = {
    [KEY]: '{"token":SECRET-0',
    [`${KEY}:backup`]: '{"state":{"auth":{"token":"SECRET-1"}},"version":9}',
  }
  const { store, saved, steps, panel, traffic, key, history } = await setUp(
    { redact: ['app.auth.token'] },
    entries,
  )
  expect(key().error).toMatch('not JSON')
  expect(key().contents!.backups).toMatchObject([{ version: 9 }, { problem: 'it is not JSON' }])
  store.set('auth.token', 'SECRET-2')
  steps.save('signed in')
  await Promise.all([saved.flush(), steps.flush()])
  store.set('auth', { token: 'SECRET-3' })
  for (const { id } of panel.rows('persisted')) await panel.request('persist.read', { id })
  await panel.request('undo.diff', { id: history().id, step: 1 })
  await panel.settle()
  expect(plain(key().contents!.stored!.value)).toEqual({ note: '', auth: { token: 'redacted' } })
  expect(traffic()).not.toContain('SECRET')
})

test('channel messages are lines of the timeline, with their direction', async () => {
  const { panel, until } = await setUp()
  const channels = ['left', 'right'].map((source) => createChannel('chat', { source }))
  onTestFinished(() => channels.forEach((channel) => channel.close()))
  channels[0].post('say', 'hello')
  const lines = () => panel.rows('timeline').filter((row) => row.kind === 'message')
  await until(() => lines().length === 2)
  expect(lines()).toMatchObject([
    { source: 'chat', action: 'say', args: ['hello'], origin: 'sent' },
    { origin: 'from left' },
  ])
})
