// @vitest-environment jsdom
import { act, cleanup, fireEvent, render, screen } from '@testing-library/react'
import { useState } from 'react'
import { createStore } from 'storelens'
import { useStore } from 'storelens/react'
import { afterEach, expect, test } from 'vitest'
import { MASK } from '../../../bridge/page/values/secrets.ts'
import { inTest } from '../agent/in-test.ts'
import { plain, startTestAgent } from '../test-panel.ts'

afterEach(cleanup)

async function start(hidden) {
  const { openPanel, traffic } = startTestAgent({ redact: ['bank.hidden', 'email'] })
  const bank = inTest(() => createStore('bank', { state: { hidden, seen: {}, name: 'Ada' } }))
  const panel = await openPanel()
  return { bank, panel, sent: async () => (await panel.settle(), traffic()) }
}

const Row = ({ bank, id }) => useStore(bank, (state) => state.seen[id()] ?? 0)

test.each([
  ['a key', { 'ada@bank.test': true }, 'ada@bank.test'],
  ['a key with a digit', { hunter2: true }, 'hunter2'],
  ['a numeric key', { 918273: true }, 918273],
  ['a word among the keys of like records', { zelda: { age: 1 }, yusuf: { age: 2 } }, 'zelda'],
  ["a word among a Map's keys", new Map([['zelda', true]]), 'zelda'],
  ['a number', { accounts: [918273] }, 918273],
  ['a negative fraction', { balance: -9182.73 }, -9182.73],
  ['a bigint', { id: 918273n }, 918273n],
])('%s of a hidden object is hidden as a React key and in a changed path', async (_, hidden, secret) => {
  const { bank, panel, sent } = await start(hidden)
  render(<Row key={secret} bank={bank} id={() => `${secret}`} />)
  act(() => bank.set(['seen', `${secret}`], 1))
  act(() => bank.set('name', `about ${secret}.`))
  expect(await sent()).not.toContain(`${secret}`)
  expect(panel.rows('commits')[1].renders[0]).toMatchObject({
    key: MASK,
    causes: [{ names: [expect.stringContaining('seen')] }],
  })
})

test('a key that is written into a hidden object later is hidden too', async () => {
  const { bank, sent } = await start({})
  bank.set(['hidden', 'card-7'], true)
  bank.set(['seen', 'card-7'], 1)
  expect(await sent()).not.toContain('card-7')
})

test("the name of a hidden object's field is hidden as a React key, and stays readable as another's field", async () => {
  const { bank, panel, sent } = await start({ name: 1, zelda: 2 })
  render(<Row key="zelda" bank={bank} id={() => 'a'} />)
  expect(await sent()).not.toContain('zelda')
  expect(plain(panel.store('bank').state)).toMatchObject({ name: 'Ada' })
})

test('a search hit does not spell a hidden number in its way there', async () => {
  const { bank, panel, sent } = await start({ account: 918273 })
  bank.set('seen', new Map([[918273, 'needle']]))
  expect((await panel.request('search', { text: 'needle' })).hits).toHaveLength(1)
  expect(await sent()).not.toContain('918273')
})

test('a secret is hidden as an address spells it', async () => {
  const { bank, sent } = await start('ada@bank.test')
  bank.set('name', `https://a.test/users/${encodeURIComponent('ada@bank.test')}`)
  expect(await sent()).toContain(`https://a.test/users/${MASK}`)
})

test("what a rule names deep in a component's own state is hidden in keys and in the event's target", async () => {
  const { panel, sent } = await start(null)
  const Remove = ({ label, onClick }) => <button onClick={onClick}>{label}</button>
  function Users() {
    const [users, setUsers] = useState([{ contact: { email: 'ada@bank.test' } }])
    return users.map(({ contact: { email } }) => (
      <Remove key={email} label={`Remove ${email}`} onClick={() => setUsers([])} />
    ))
  }
  render(<Users />)
  await sent()
  fireEvent.click(screen.getByRole('button'))
  expect(await sent()).not.toContain('bank.test')
  expect(panel.rows('triggers').at(-1).target).toBe(`button "Remove ${MASK}"`)
})

test("the page's query is left out of an action's stack, an update's and an error's, which keep their lines", async () => {
  const { bank, panel, sent } = await start({ line: 103 })
  await panel.request('stacks', { on: true })
  const source = `${'\n'.repeat(100)}run(new Error('failed'))\n//# sourceURL=https://a.test/pay?token=hunter2`
  render(<Row bank={bank} id={() => 'a'} />)
  act(() => new Function('run', source)((error) => bank.set('seen', { a: 1, error })))
  const traffic = await sent()
  expect(traffic).not.toContain('hunter2')
  for (const table of ['timeline', 'rawPlaces'])
    expect(
      panel
        .rows(table)
        .map(({ stack }) => stack)
        .join(),
      table,
    ).toContain('https://a.test/pay:103:1')
  expect(JSON.stringify(panel.rows('stores'))).toContain('https://a.test/pay:')
})
