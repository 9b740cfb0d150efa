// @vitest-environment jsdom
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { afterEach, expect, test, vi } from 'vitest'
import { stubNetwork } from '../sync/network.ts'

afterEach(() => {
  vi.useRealTimers()
  vi.unstubAllGlobals()
})

test("the manual's recipe leaves nothing of a user in any tab or in the storage, and spares another user", async () => {
  const file = `${process.cwd()}/.cache/sign-out-recipe.ts`
  mkdirSync('.cache', { recursive: true })
  writeFileSync(file, readFileSync('docs/sign-out.md', 'utf8').split(/```(?:ts)?\n/)[1])
  const { openAccount } = await import(file)
  vi.useFakeTimers()
  const network = stubNetwork()
  let answer
  vi.stubGlobal('fetch', () => new Promise((resolve) => (answer = () => resolve({ json: () => ['late'] }))))

  const onSignedOut = vi.fn()
  const [one, two, other] = ['ada', 'ada', 'bo'].map((user) => openAccount(user, onSignedOut))
  for (const { store, steps } of [one, two, other]) {
    store.update(({ notes }) => notes.push('private'))
    steps.save('checkpoint')
  }
  await network.settle()
  expect([two.store.getState().notes.length, localStorage.length]).toEqual([2, 4])

  two.store.actions.refresh()
  two.store.update(({ notes }) => notes.push('not stored yet'))
  const opening = openAccount('ada', onSignedOut)
  await one.signOut()
  await network.settle()
  answer()
  await network.settle()

  for (const { store, steps } of [one, two, opening]) {
    expect([steps.undo(), steps.getState().checkpoints, store.getState()]).toEqual([false, [], { notes: [] }])
  }
  expect(onSignedOut).toHaveBeenCalledTimes(3)
  expect(Object.keys(localStorage).sort()).toEqual(['account:bo', 'account:bo:undo'])
  expect(openAccount('ada', onSignedOut).store.getState()).toEqual({ notes: [] })
})
