// @vitest-environment jsdom
import { renderHook } from '@testing-library/react'
import { createStore } from 'storelens'
import { useStore } from 'storelens/react'
import { afterEach, expect, test, vi } from 'vitest'

afterEach(() => vi.unstubAllEnvs())

test.each(['development', 'production'])(
  'in %s, sorting what a hook gave does what the manual says',
  (mode) => {
    vi.stubEnv('NODE_ENV', mode)
    const store = createStore('sorted', { state: { list: [2, 1] } })
    const heard = vi.fn()
    store.subscribe(heard)
    const [view, selected] = renderHook(() => [useStore(store).list, useStore(store, 'list')]).result.current
    expect(() => view.sort()).toThrow('read-only')
    if (mode === 'development') expect(() => selected.sort()).toThrow(TypeError)
    else expect(selected.sort()).toBe(store.getState().list)
    expect(heard).not.toHaveBeenCalled()
  },
)
