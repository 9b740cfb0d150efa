// @vitest-environment jsdom
import { act, render } from '@testing-library/react'
import {
  Activity,
  Component,
  createElement as h,
  startTransition,
  Suspense,
  use,
  useActionState,
  useOptimistic,
  useState,
  useTransition,
} from 'react'
import { hydrateRoot } from 'react-dom/client'
import { renderToString } from 'react-dom/server'
import { createStore } from 'storelens'
import { persist } from 'storelens/persist'
import { useStore } from 'storelens/react'
import { describe, expect, onTestFinished, test } from 'vitest'
import { plain, startTestAgent } from '../test-panel.ts'
import { inTest } from '../agent/in-test.ts'
import { causesByName, recordForTest } from './recorded.ts'

const advised = ({ renders }) => renders.filter(({ avoidable, advice }) => avoidable || advice)

describe('use(promise)', () => {
  test('a component that resumes is not put down to its parent, and gets no cure', async () => {
    let user = Promise.resolve('Ada')
    const User = () => use(user)
    const Page = () => h(Suspense, { fallback: 'wait' }, h(User))
    let view, resolve
    await act(async () => void (view = render(h(Page))))
    const recording = recordForTest()
    user = new Promise((done) => (resolve = done))
    await act(async () => view.rerender(h(Page)))
    await act(async () => resolve('Ada'))
    expect(causesByName(recording).at(-1)).toEqual(['User', { kind: 'self' }])
    expect(advised(recording)).toEqual([])
  })

  test('a new promise in state is no equal copy, whatever it gives', async () => {
    let reload
    const first = Promise.resolve('Ada')
    function User() {
      const [user, setUser] = useState(first)
      reload = () => startTransition(() => setUser(Promise.resolve('Ada')))
      return use(user)
    }
    await act(async () => render(h(Suspense, null, h(User))))
    const recording = recordForTest()
    await act(async () => reload())
    expect(causesByName(recording)).toEqual([['User', { kind: 'state', hook: 0 }]])
    expect(advised(recording)).toEqual([])
  })
})

describe('a store that changed before its component subscribed', () => {
  function createPrefs() {
    const prefs = inTest(() =>
      createStore('prefs', {
        state: { theme: 'light' },
        actions: {
          pick(theme) {
            this.theme = theme
          },
        },
      }),
    )
    return { prefs, Selects: () => useStore(prefs, 'theme'), Views: () => useStore(prefs).theme }
  }

  describe.each(['Selects', 'Views'])('%s', (name) => {
    test.each([
      ['restore', true],
      ['(hydration)', false],
    ])('after hydration with persist, the cause is prefs.%s', async (action, heard) => {
      localStorage.clear()
      const earlier = createPrefs().prefs
      const saved = persist(earlier)
      earlier.actions.pick('dark')
      await saved.flush()
      earlier.dispose()

      const { prefs, [name]: Theme } = createPrefs()
      const container = Object.assign(document.createElement('div'), { innerHTML: renderToString(h(Theme)) })
      let recording = heard && recordForTest()
      await persist(prefs).ready
      recording ||= recordForTest()
      const root = await act(async () => hydrateRoot(container, h(Theme)))
      onTestFinished(() => act(() => root.unmount()))
      expect(container.textContent).toBe('dark')
      expect(recording.renders.at(-1)).toEqual({
        component: name,
        key: null,
        causes: [{ kind: 'store', store: 'prefs', action, paths: ['theme'] }],
        avoidable: false,
      })
    })

    test('under an Activity that is revealed, the cause is the action that it missed', async () => {
      const { prefs, [name]: Theme } = createPrefs()
      const theme = h(Theme)
      const page = (mode) => h(Activity, { mode }, theme)
      const recording = recordForTest()
      const { rerender } = render(page('visible'))
      rerender(page('hidden'))
      act(() => prefs.actions.pick('dark'))
      await act(async () => rerender(page('visible')))
      expect(causesByName(recording).slice(1)).toEqual([
        [name, { kind: 'store', store: 'prefs', action: 'pick', paths: ['theme'] }],
      ])
    })
  })
})

describe('the state that the panel shows', () => {
  async function watch(Watched, run) {
    const panel = await startTestAgent().openPanel()
    const { unmount } = render(h(Watched))
    await run()
    await panel.settle()
    unmount()
    const renders = panel.rows('commits').flatMap((commit) => commit.renders)
    expect(renders.flatMap(({ findings }) => findings)).toEqual([])
    return {
      causes: renders.flatMap(({ causes }) => causes).slice(1),
      values: renders.flatMap(({ values }) =>
        values.map(({ name, before, after }) => [name, plain(before), plain(after)]),
      ),
    }
  }
  let start, finish
  const work = () => new Promise((done) => (finish = done))
  async function twice() {
    for (let times = 0; times < 2; times++) {
      await act(async () => start())
      await act(async () => finish())
    }
  }
  const [on, off] = [
    ['pending', false, true],
    ['pending', true, false],
  ]

  test('an async transition is pending, and then is not', async () => {
    const Saver = () => ((start = useTransition()[1].bind(null, work)), null)
    const { causes, values } = await watch(Saver, twice)
    expect(values).toEqual([on, off, on, off])
    expect(causes[0]).toMatchObject({ kind: 'state', names: ['pending'] })
  })

  test('an async action has its value, and an equal result is no fault', async () => {
    function Form() {
      const [, submit] = useActionState(async () => (await work(), { saved: true }), { saved: false })
      start = () => startTransition(submit)
      return null
    }
    const { values } = await watch(Form, twice)
    const result = (before) => ['state 1', { saved: before }, { saved: true }]
    expect(values).toEqual([on, result(false), off, on, result(true), off])
  })

  test('an optimistic value that React takes back is no fault', async () => {
    const saved = ['a']
    function Tags() {
      const [, show] = useOptimistic(saved)
      start = () => startTransition(async () => (show(['a']), await work()))
      return null
    }
    expect((await watch(Tags, twice)).values).toHaveLength(4)
  })

  test('a class’s state cause names the keys that changed', async () => {
    class Clock extends Component {
      state = { zone: 'UTC', ticks: 0 }
      render = () => ((start = () => this.setState({ zone: 'UTC', ticks: 1 })), null)
    }
    const { causes } = await watch(Clock, () => act(() => start()))
    expect(causes).toMatchObject([{ kind: 'state', hook: 0, names: ['ticks'] }])
  })
})
