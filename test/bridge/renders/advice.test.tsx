// @vitest-environment jsdom
import { act, render } from '@testing-library/react'
import { createContext, memo, useContext, useEffect, useState } from 'react'
import { createStore } from 'storelens'
import { useStore } from 'storelens/react'
import { describe, expect, test, vi } from 'vitest'
import { recordForTest } from './recorded.ts'

/** The verdict on the last render of the second of two passes. */
function verdictOn(draw) {
  const Parent = ({ pass }) => draw(pass)
  const { rerender } = render(<Parent pass={1} />)
  const recording = recordForTest()
  rerender(<Parent pass={2} />)
  const { avoidable, advice } = recording.renders.at(-1)
  return { avoidable, advice }
}

function verdictAfter(element, write) {
  render(element)
  const recording = recordForTest()
  act(() => void write())
  expect(recording.renders).toHaveLength(1)
  const [{ avoidable, advice }] = recording.renders
  return { avoidable, advice }
}

const Plain = () => null
const Card = memo(function Card() {
  return null
})
const NEEDED = { avoidable: false, advice: undefined }
const certainly = (text) => ({
  avoidable: true,
  advice: expect.stringMatching(new RegExp(`^(?!.*likely).*${text.source}`)),
})
const likely = (text) => ({
  avoidable: false,
  advice: expect.stringMatching(new RegExp(`likely.*${text.source}`)),
})

describe('props and parents', () => {
  test('a child that renders only because its parent did', () => {
    expect(verdictOn(() => <Plain size={1} />)).toEqual({
      avoidable: true,
      advice: 'It rendered only because its parent `Parent` did: wrap `Plain` in memo.',
    })
  })

  test('a prop that is new but equal is named', () => {
    expect(verdictOn(() => <Card size={1} style={{ margin: [0, 4] }} />)).toEqual({
      avoidable: true,
      advice: 'The prop `style` is new but equal: keep it with useMemo, or move it out of the parent.',
    })
  })

  test('a component that is not memoised is told so as well', () => {
    expect(verdictOn(() => <Plain tags={[]} />)).toEqual(certainly(/`tags`.*and wrap `Plain` in memo/))
  })

  test('a new function is only likely to be the same', () => {
    expect(verdictOn((pass) => <Card onPick={() => pass} />)).toEqual(
      likely(/`onPick` is a new function.*useCallback/),
    )
  })

  test('two faults share the line', () => {
    expect(verdictOn(() => <Card style={{}} onPick={() => {}} />)).toEqual(likely(/`style`.*; .*`onPick`/))
  })

  test('equal children', () => {
    expect(
      verdictOn(() => (
        <Card>
          <b>bold</b>
        </Card>
      )),
    ).toEqual(certainly(/`children` are new but equal/))
  })

  test('a render that was needed gets no advice, whatever else is new', () => {
    expect(verdictOn((pass) => <Card count={pass} style={{}} onPick={() => {}} />)).toEqual(NEEDED)
    expect(verdictOn((pass) => <Card onPick={pass === 1 ? () => 'a' : () => 'b'} />)).toEqual(NEEDED)
    expect(
      verdictOn((pass) => (
        <Card>
          <b>{pass}</b>
        </Card>
      )),
    ).toEqual(NEEDED)
  })

  test('a component that is defined inside another', () => {
    const verdict = verdictOn(() => {
      const Inner = () => <input />
      return <Inner />
    })
    expect(verdict).toEqual(NEEDED)

    function Outer() {
      const Inner = () => <input />
      return <Inner />
    }
    expect(verdictOn(() => <Outer />)).toEqual(likely(/`Inner` is defined inside `Outer`/))
  })

  class Point {
    constructor(x) {
      this.x = x
    }
  }
  const cycle = () => {
    const ring = { links: [] }
    ring.links.push(ring, ring)
    return ring
  }
  test.each([
    ['dates', () => new Date(5), true],
    ['different dates', (pass) => new Date(pass), undefined],
    ['Maps and Sets', () => new Map([['a', new Set([1])]]), true],
    ['different Sets', (pass) => new Set([pass]), undefined],
    ['NaN', () => [NaN], true],
    ['cycles', cycle, true],
    [
      'a missing key and an undefined one',
      (pass) => (pass === 1 ? { a: undefined } : { b: undefined }),
      undefined,
    ],
    ['keys in another order', (pass) => (pass === 1 ? { a: 1, b: 2 } : { b: 2, a: 1 }), false],
    ['instances', () => new Point(1), false],
    ['promises', () => Promise.resolve(), undefined],
    ['elements', () => document.createElement('p'), undefined],
    [
      'a difference far down a long list',
      (pass) => Array.from({ length: 20_000 }, (_, at) => (at < 19_999 ? 0 : pass)),
      undefined,
    ],
    [
      'lists too large to compare',
      (pass) => Array.from({ length: 20_000 }, (_, at) => [at < 19_999 ? 0 : pass]),
      undefined,
    ],
  ])('equality of %s', (_name, make, certain) => {
    const { avoidable, advice } = verdictOn((pass) => <Card data={make(pass)} />)
    expect(advice && avoidable).toBe(certain)
  })

  test('no getter is run', () => {
    const getter = vi.fn()
    const make = () => ({
      a: { b: { c: { d: Object.defineProperty({}, 'total', { enumerable: true, get: getter }) } } },
    })
    expect(verdictOn(() => <Card data={make()} />)).toEqual(likely(/`data`/))
    expect(getter).not.toHaveBeenCalled()
  })
})

describe('contexts and state', () => {
  const Settings = Object.assign(createContext(null), { displayName: 'Settings' })
  const Reader = memo(function Reader() {
    return useContext(Settings).theme
  })
  const provide = (value) => (
    <Settings.Provider value={value}>
      <Reader />
    </Settings.Provider>
  )

  test('a context value that is rebuilt each time', () => {
    expect(verdictOn(() => provide({ theme: 'dark' }))).toEqual(
      certainly(/context `Settings` is rebuilt.*useMemo/),
    )
    expect(verdictOn(() => provide({ theme: 'dark', toggle() {} }))).toEqual(likely(/context `Settings`/))
    expect(verdictOn((pass) => provide({ theme: pass }))).toEqual(NEEDED)
  })

  test('state that is set to an equal copy, or there and back', () => {
    let setTags, shown
    function Tags() {
      const [tags, set] = useState(['a'])
      setTags = set
      return (shown = tags)
    }
    expect(verdictAfter(<Tags />, () => setTags(['a']))).toEqual(certainly(/state was set to an equal copy/))
    expect(verdictAfter(<Tags />, () => (setTags([]), setTags(shown)))).toEqual(
      certainly(/left all its values/),
    )
  })
})

describe('stores', () => {
  const createShop = () =>
    createStore('shop', {
      state: { user: { name: 'Ada', roles: ['admin'], visits: 0 }, orders: [{ id: 1, seen: false }] },
      actions: {
        refresh() {
          this.user = JSON.parse(JSON.stringify(this.user))
        },
        visit() {
          this.user.visits++
        },
        see() {
          this.orders[0].seen = true
        },
      },
    })

  test('a write that replaced data with an equal copy', () => {
    const shop = createShop()
    const User = () => useStore(shop, 'user').name
    expect(verdictAfter(<User />, shop.actions.refresh)).toEqual({
      avoidable: true,
      advice: '`shop.refresh` replaced `user` with an equal copy: write only what has changed.',
    })
  })

  test('the same, for a component that reads through the view', () => {
    const shop = createShop()
    const Roles = () => <i data-roles={useStore(shop).user.roles.join()} />
    expect(verdictAfter(<Roles />, shop.actions.refresh)).toEqual(certainly(/`shop.refresh` replaced `user`/))
  })

  test('a selector that builds an equal value', () => {
    const shop = createShop()
    const Ids = () => useStore(shop, (state) => state.orders.map(({ id }) => ({ id }))).length
    expect(verdictAfter(<Ids />, shop.actions.see)).toEqual(
      certainly(/selector of `shop` built a new but equal/),
    )
  })

  test.each([
    ['the whole store', (state) => state, (state) => state.user.name],
    ['a whole object', (state) => state.user, (user) => user.name],
  ])('a subscription to %s for one field', (_name, select, show) => {
    const shop = createShop()
    const Name = () => <b onClick={() => {}}>{show(useStore(shop, (state) => select(state)))}</b>
    expect(verdictAfter(<Name />, shop.actions.visit)).toEqual(
      likely(/`shop` is wider than needed.*`user.visits`/),
    )
  })

  test('a wide subscription whose change shows, or fires an effect, is needed', () => {
    const shop = createShop()
    const Visits = () => <b>{useStore(shop, 'user').visits}</b>
    expect(verdictAfter(<Visits />, shop.actions.visit)).toEqual(NEEDED)

    const other = createShop()
    function Tracker() {
      const { visits } = useStore(other, 'user')
      useEffect(() => void (document.title = `${visits}`), [visits])
      return null
    }
    expect(verdictAfter(<Tracker />, other.actions.visit)).toEqual(NEEDED)
  })
})
