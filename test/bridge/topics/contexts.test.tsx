// @vitest-environment jsdom
import { QueryClient, QueryClientProvider } from '@tanstack/react-query'
import { act, cleanup, render } from '@testing-library/react'
import { createContext, memo, useContext, useState } from 'react'
import { afterEach, expect, test } from 'vitest'
import { plain, startTestAgent } from '../test-panel.ts'

afterEach(cleanup)

const Session = createContext(null)
const Theme = Object.assign(createContext('light'), { displayName: 'Theme' })
const Frame = ({ children }) => <main>{children}</main>
const Name = memo(function Name() {
  return useContext(Session).user.name
})
const Colour = () => useContext(Theme)

async function start(options = {}) {
  const bridge = startTestAgent(options)
  const panel = await bridge.openPanel()
  const app = {} as any
  function SessionProvider({ children }) {
    const [user, setUser] = useState({ name: 'Ada', token: 'tok-first' })
    app.setUser = (changed) => act(() => setUser({ ...user, ...changed }))
    return (
      <Frame>
        <Session value={{ user }}>{children}</Session>
      </Frame>
    )
  }
  function App() {
    const [dark, setDark] = useState(true)
    app.setDark = (next) => act(() => setDark(next))
    return (
      <SessionProvider>
        <Name />
        <Theme value="light">
          <Colour key="outer" />
          {dark && (
            <Theme value="dark">
              <Colour key="inner" />
            </Theme>
          )}
        </Theme>
      </SessionProvider>
    )
  }
  render(
    <QueryClientProvider client={new QueryClient()}>
      <App />
    </QueryClientProvider>,
  )
  const rows = async (name) => (await panel.settle(), panel.rows(name) as any[])
  const contexts = async () =>
    (await rows('stores'))
      .filter(({ library }) => library === 'context')
      .map(({ name, state }) => [name, plain(state)])
  return { ...bridge, panel, app, rows, contexts }
}

test('providers are listed only while a panel asks, with their values, changes and readers', async () => {
  const { panel, app, rows, contexts } = await start()
  app.setUser({ name: 'Bo' })
  expect([await contexts(), await rows('timeline')]).toEqual([[], []])

  await panel.request('contexts.follow', { on: true })
  expect(await contexts()).toEqual([
    ['SessionProvider', { user: { name: 'Bo', token: 'tok-first' } }],
    ['Theme', { value: 'light' }],
    ['Theme #2', { value: 'dark' }],
  ])
  for (const name of ['Cy', 'Di']) app.setUser({ name })
  expect(
    (await rows('timeline')).map(({ source, paths, patches }) => [source, paths, patches[0].after]),
  ).toEqual([
    ['SessionProvider', ['user.name'], 'Cy'],
    ['SessionProvider', ['user.name'], 'Di'],
  ])
  const nameOf = (id) => panel.rows('stores').find((store) => store.id === id).name
  expect(
    (await rows('subscriptions')).map(({ label, reads, wakes, lastWake }) => [
      label,
      nameOf(reads[0].store),
      wakes,
      lastWake?.paths,
    ]),
  ).toEqual([
    ['Name', 'SessionProvider', 2, ['user.name']],
    ['Colour key=outer', 'Theme', 0, undefined],
    ['Colour key=inner', 'Theme #2', 0, undefined],
  ])
  await expect(
    panel.request('set', { store: panel.store('Theme').id, path: ['value'], value: 'x' }),
  ).rejects.toThrow('can only be read')

  app.setDark(false)
  await expect.poll(contexts).toHaveLength(2)
  await panel.request('contexts.follow', { on: false })
  expect([await contexts(), await rows('subscriptions')]).toEqual([[], []])
})

test("a provider that the panel finds to be a library's goes, with its changes", async () => {
  const { panel, app, rows, contexts } = await start()
  await panel.request('contexts.follow', { on: true })
  app.setUser({ name: 'Bo' })
  const { source } = panel.store('SessionProvider')
  expect((await rows('rawPlaces')).find(({ id }) => id === source).name).toBe('SessionProvider')
  await panel.request('contexts.follow', { on: true, skip: [source] })
  app.setUser({ name: 'Cy' })
  expect([(await contexts()).map(([name]) => name), await rows('timeline')]).toEqual([
    ['Theme', 'Theme #2'],
    [],
  ])
})

test('redact holds for a context', async () => {
  const { panel, app, rows, traffic } = await start({ redact: ['token'] })
  await panel.request('contexts.follow', { on: true })
  app.setUser({ token: 'tok-second' })
  expect((await rows('timeline'))[0].paths).toEqual(['user.token'])
  expect(traffic()).not.toContain('tok-')
})
