import fc from 'fast-check'
import { createStore } from 'storelens'
import { startBridge } from 'storelens/bridge'
import { expect, test } from 'vitest'
import { createSecrets, MASK } from '../../../bridge/page/values/secrets.ts'
import { probe } from '../../../library/probe/probe.ts'
import { plain, startTestAgent } from '../test-panel.ts'
import { inTest } from './in-test.ts'

const createAuth = (name = 'auth') =>
  inTest(() =>
    createStore(name, {
      state: {
        token: 'tok-initial',
        pin: 42,
        session: { keys: {} as Record<string, string>, list: [] as unknown[] },
        user: 'ada',
        misc: {} as any,
      },
      computed: {
        header(): string {
          return `Bearer ${this.token}`
        },
      },
      actions: {
        login(_user: string, _password: string) {},
        refuse(reason: string) {
          throw new Error(`refused: ${reason}`)
        },
        keep(value: unknown) {
          this.misc = value
        },
      },
    }),
  )

async function start(redact: string[], limit?: number) {
  const bridge = startTestAgent({ redact, limit })
  const auth = createAuth()
  const panel = await bridge.openPanel()
  /** Fetches all that a panel can, and returns all that has ever left the page. */
  async function everything() {
    await panel.settle()
    await panel.request('compute', { store: panel.store('auth').id, name: 'header' })
    for (const { id: entry } of panel.rows('timeline')) {
      await panel.request('diff', { entry })
      await panel.request('stateAt', { entry })
    }
    for (const text of ['e', '-']) await panel.request('search', { text })
    await panel.request('collect', { wanted: Array.from({ length: 500 }, (_, ref) => ({ ref, offset: 0 })) })
    return bridge.traffic()
  }
  return { ...bridge, auth, panel, everything, state: () => plain(panel.store('auth').state) as any }
}

test("a store's path is hidden in the state, diffs, arguments, computed values, keys and errors", async () => {
  const { auth, everything, state, panel } = await start(['auth.token', 'auth.pin'])
  auth.set('token', 'tok-second')
  auth.set('pin', 918273)
  auth.setState({ pin: 57 })
  auth.actions.keep({
    copy: 'tok-second',
    byToken: { 'tok-initial': 1 },
    url: new Error('GET /?t=tok-second'),
    pin: 918273,
  })
  auth.set(['misc', 'byToken', 'tok-initial'], 2)
  auth.watch(['misc', 'byToken', 'tok-initial'], () => {})
  await expect(
    panel.request('dispatch', { store: panel.store('auth').id, action: 'refuse', args: ['tok-second'] }),
  ).rejects.toThrow(`refused: ${MASK}`)
  expect(await everything()).not.toMatch(/tok-|\b918273\b|"pin",\d/)
  expect(state()).toMatchObject({ token: 'redacted', pin: 'redacted', user: 'ada' })
  expect(panel.store('auth').computed[0]!.value).toBe(`Bearer ${MASK}`)
  expect(panel.rows('timeline')[1]!.patches).toMatchObject([{ path: 'pin', before: { type: 'redacted' } }])
})

test('all below a hidden path is hidden, its keys too, by whatever way it is reached', async () => {
  const { auth, everything, state } = await start(['auth.session'])
  auth.set('session.keys.key-name', 'key-value')
  auth.update((draft) => void draft.session.list.push({ deep: 'key-deep' }))
  auth.actions.keep({ alias: auth.getState().session.keys })
  expect(await everything()).not.toContain('key-')
  expect(state().misc).toEqual({ alias: 'redacted' })
})

test("an action's arguments are hidden, and stay so where the app puts them", async () => {
  const { auth, everything, panel } = await start(['auth.login()'])
  auth.actions.login('ada@example.com', 'correct horse')
  auth.actions.keep('wrong password: correct horse')
  expect(await everything()).not.toMatch(/horse|example/)
  expect(panel.rows('timeline').map(({ args }) => args.map(plain))).toEqual([
    ['redacted', 'redacted'],
    [`wrong password: ${MASK}`],
  ])
})

test('a key is hidden at any depth, in Maps and instances too', async () => {
  const { auth, everything } = await start(['password'])
  class Form {
    password = 'pw-instance'
  }
  auth.actions.keep({
    early: 'pw-deep',
    a: [[[[{ password: 'pw-deep' }]]]],
    map: new Map([['password', 'pw-map']]),
    form: new Form(),
    last: 'shown',
  })
  const traffic = await everything()
  expect(traffic).not.toContain('pw-')
  expect(traffic).toContain('shown')
})

test('a star stands for any key', async () => {
  const { auth, everything, state } = await start(['auth.misc.*.card'])
  auth.actions.keep([{ card: 'card-1', city: 'Graz' }])
  auth.update((draft) => void draft.misc.push({ card: 'card-2' }))
  expect(await everything()).not.toContain('card-')
  expect(state().misc[0]).toEqual({ card: 'redacted', city: 'Graz' })
})

test('a copy stays hidden after the log has forgotten where it came from', async () => {
  const { openPanel, traffic } = startTestAgent({ redact: ['auth.token'], limit: 2 })
  const auth = createAuth()
  auth.set('token', 'tok-passing')
  auth.set('user', 'tok-passing')
  for (const token of ['a1', 'a2', 'a3', 'a4']) auth.set('token', token)
  await openPanel()
  expect(traffic()).not.toContain('tok-')
})

test('rules that arrive after the agent started apply to what it had logged, and outlast their bridge', async () => {
  const { agent, openPanel, traffic } = startTestAgent()
  const auth = createAuth('app.auth')
  auth.actions.keep('tok-initial')
  auth.set('token', 'tok-second')
  agent.open(probe, { redact: ['app.auth.token'] })()
  await openPanel()
  expect(traffic()).toContain('app.auth')
  expect(traffic()).not.toContain('tok-')
})

test('an edit cannot write a mask over the secret that it stands for', async () => {
  const { auth, panel } = await start(['auth.token'])
  auth.actions.keep('Bearer tok-initial')
  const edit = { store: panel.store('auth').id, path: ['misc'], value: `Basic ${MASK}` }
  await expect(panel.request('set', edit)).rejects.toThrow('cannot be written back')
  expect(auth.getState().misc).toBe('Bearer tok-initial')
})

test('a hidden key stays hidden when its object is passed as a live view', async () => {
  const { auth, panel } = await start(['auth.misc.pin'])
  auth.set('misc', { pin: 7, city: 'Graz' })
  auth.actions.login('ada', auth.state.misc)
  await panel.settle()
  expect(plain(panel.rows('timeline').at(-1)!.args[1])).toEqual({ pin: 'redacted', city: 'Graz' })
})

test('search is no way to guess a secret', async () => {
  const { auth, panel } = await start(['auth.token', 'auth.pin'])
  auth.actions.keep('Bearer tok-initial')
  for (const text of ['tok-', 'initial', '42']) {
    expect(await panel.request('search', { text })).toMatchObject({ hits: [], entries: [] })
  }
})

test('no slice of a text shows any part of a secret in it', () => {
  const secret = fc.stringMatching(/^[A-D]{4,9}$/)
  const filler = fc.stringMatching(/^[x-z ]{0,6}$/)
  fc.assert(
    fc.property(
      fc.array(fc.tuple(filler, secret), { minLength: 1 }),
      fc.nat(40),
      fc.nat(40),
      (parts, from, length) => {
        const secrets = createSecrets()
        for (const [, hidden] of parts) secrets.add(hidden)
        const text = parts.flat().join('')
        expect(secrets.mask(text, from, from + length)).toBe(
          text.slice(from, from + length).replace(/[A-D]+/g, MASK),
        )
      },
    ),
    { seed: 7, numRuns: 500 },
  )
})

test('a short secret is masked only as a whole word', () => {
  const secrets = createSecrets()
  secrets.add('123')
  expect(secrets.mask('cvv 123, order 91234')).toBe(`cvv ${MASK}, order 91234`)
})

test('options that would hide nothing are refused', () => {
  expect(() => startBridge({ redact: 'password' as never })).toThrow('redact has to be a list')
  expect(() => startBridge({ redact: ['auth..token'] })).toThrow('malformed redact rule "auth..token"')
  expect(() => startBridge({ redact: [/token/ as never] })).toThrow('malformed redact rule "/token/"')
  expect(() => startBridge({ limit: 0 })).toThrow('limit has to be a whole number')
})
