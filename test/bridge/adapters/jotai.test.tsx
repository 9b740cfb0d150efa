// @vitest-environment jsdom
import { partsNamed, storeNamed, timeline } from './stand-in-page.ts'
import { act, renderHook } from '@testing-library/react'
import { useAtomDevtools, useAtomsDevtools } from 'jotai-devtools/utils'
import { atom, Provider, useAtom } from 'jotai'
import { StrictMode } from 'react'
import { expect, test } from 'vitest'

const wrapper = ({ children }) => (
  <StrictMode>
    <Provider>{children}</Provider>
  </StrictMode>
)
const run = (step) => act(async () => void step())

async function mount(anAtom, useDevtools) {
  let hook
  await run(() => (hook = renderHook(() => (useDevtools(), useAtom(anAtom)), { wrapper })))
  return {
    ...hook,
    value: () => hook.result.current[0],
    set: (value) => run(() => hook.result.current[1](value)),
  }
}

test('an atom is listed once, and a jump gives back the very Map', async () => {
  const maps = [0, 1, 2].map((n) => new Map([['n', n]]))
  const anAtom = atom(maps[0])
  const app = await mount(anAtom, () => useAtomDevtools(anAtom, { name: 'one' }))
  await app.set(maps[1])
  await app.set(maps[2])
  expect(partsNamed('one').map((part) => part.library)).toEqual(['jotai'])

  await run(() => storeNamed('one').travel(timeline('one')[0].state))
  expect(app.value()).toBe(maps[1])
  expect(storeNamed('one').inPast()).toBe(true)
  await run(() => storeNamed('one').travel())
  expect(app.value()).toBe(maps[2])
  expect(timeline('one').map((entry) => entry.paths)).toEqual([['n'], ['n']])
  app.unmount()
  expect(partsNamed('one')).toEqual([])
})

test('an atom can be set and reset from the panel', async () => {
  const anAtom = atom(0)
  const app = await mount(anAtom, () => useAtomDevtools(anAtom, { name: 'number' }))
  await run(() => storeNamed('number').dispatch('set', [4]))
  expect([app.value(), storeNamed('number').state()]).toEqual([4, { value: 4 }])
  await run(() => storeNamed('number').reset())
  expect(app.value()).toBe(0)
  expect(timeline('number').map((entry) => entry.action)).toEqual(['set', 'reset'])
})

test('all atoms together jump, return and reset, and refuse a new value', async () => {
  const anAtom = Object.assign(atom(new Set()), { debugLabel: 'tags' })
  const app = await mount(anAtom, () => useAtomsDevtools('all'))
  await app.set(new Set('a'))
  await app.set(new Set('ab'))
  const part = storeNamed('all')

  await run(() => part.travel(timeline('all').at(-2).state))
  expect(app.value()).toEqual(new Set('a'))
  await run(() => part.travel())
  expect(app.value()).toEqual(new Set('ab'))
  await run(() => part.reset())
  expect(app.value()).toEqual(new Set())
  await run(() => part.reset())
  await app.set(new Set('c'))
  expect(Object.values(part.state().values)).toEqual([new Set('c')])
  expect(() => part.set(['values', 'x'], 1)).toThrow('takes no new values')
  expect(part.state()).toBe(timeline('all').at(-1).state)
})
