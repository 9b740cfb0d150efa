// @vitest-environment jsdom
import { act } from '@testing-library/react'
import { hydrateRoot } from 'react-dom/client'
import { renderToString } from 'react-dom/server'
import { createStore } from 'storelens'
import { persist } from 'storelens/persist'
import { useStore } from 'storelens/react'
import { undoable } from 'storelens/undo'
import { expect, test, vi } from 'vitest'
import { memoryStorage } from './memory-storage.ts'

function createApp(storage) {
  const store = createStore('app', { state: { name: 'guest' } })
  const saved = persist(store, { storage })
  const steps = undoable(store, { persist: { storage } })
  const App = () => <p>{`${useStore(store, 'name')} ${useStore(saved).status} ${useStore(steps).canUndo}`}</p>
  return { store, App, flush: () => Promise.all([saved.flush(), steps.flush()]) }
}

test('server markup hydrates without an error, and the restored state shows right after', async () => {
  const storage = memoryStorage()
  const earlier = createApp(storage)
  earlier.store.set('name', 'Ada')
  await earlier.flush()

  const broken = { ...storage, getItem: () => JSON.parse('') }
  const server = createApp(broken)
  const container = document.createElement('div')
  container.innerHTML = renderToString(<server.App />)
  expect(container.textContent).toBe('guest loading false')

  const { App } = createApp(storage)
  const onRecoverableError = vi.fn()
  const root = await act(async () => hydrateRoot(container, <App />, { onRecoverableError }))
  expect(onRecoverableError).not.toHaveBeenCalled()
  expect(container.textContent).toBe('Ada ready true')
  act(() => root.unmount())
})
