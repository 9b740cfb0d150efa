// @vitest-environment jsdom
import { act, fireEvent, render, screen } from '@testing-library/react'
import * as React from 'react'
import { createRoot, hydrateRoot } from 'react-dom/client'
import { renderToString } from 'react-dom/server'
import { batch, computed, createStore } from 'storelens'
import { connect, useComputed, useField, useStore, Value } from 'storelens/react'
import { describe, expect, test } from 'vitest'
import { causesByName, recordForTest } from './recorded.ts'

const { Component, createContext, forwardRef, memo, useContext, useEffect, useState } = React

const createCart = () =>
  createStore('cart', {
    state: { items: [{ qty: 1 }, { qty: 2 }], note: '' },
    computed: {
      count() {
        return this.items.reduce((sum, item) => sum + item.qty, 0)
      },
    },
    actions: {
      more(index) {
        this.items[index].qty++
      },
      write(note) {
        this.note = note
      },
      both() {
        this.items[0].qty++
        this.note += '!'
      },
    },
  })
const by = (action, ...paths) => ({ kind: 'store', store: 'cart', action, paths })

describe('stores', () => {
  test('a write through state is named when React renders it before its microtask', () => {
    const cart = createCart()
    function Note() {
      const [clicks, setClicks] = useState(0)
      const click = () => (setClicks(clicks + 1), (cart.state.note = 'early'))
      return <button onClick={click}>{useStore(cart, 'note')}</button>
    }
    render(<Note />)
    const recording = recordForTest()
    fireEvent.click(screen.getByRole('button'))
    expect(recording.renders.map(({ causes }) => causes)).toEqual([
      [by('assign', 'note'), { kind: 'state', hook: 0 }],
    ])
  })

  test('each of several actions in one commit is credited only to the renders that it caused', () => {
    const cart = createCart()
    const Qty = ({ index }) => useStore(cart, (state) => state.items[index].qty)
    const Note = () => useStore(cart, 'note')
    const Count = () => useStore(cart, (state) => state.count)
    render([<Qty key="a" index={0} />, <Qty key="b" index={1} />, <Note key="c" />, <Count key="d" />])
    const recording = recordForTest()
    act(() => {
      cart.actions.more(1)
      cart.actions.write('hi')
      cart.actions.both()
    })
    expect(causesByName(recording)).toEqual([
      ['Qty', by('both', 'items[0].qty')],
      ['Qty', by('more', 'items[1].qty')],
      ['Note', by('write', 'note'), by('both', 'note')],
      ['Count', by('more', 'items[1].qty'), by('both', 'items[0].qty')],
    ])
    expect(recording.renders.map(({ key }) => key)).toEqual(['a', 'b', 'c', 'd'])
  })

  test('every way of reading a store names the action and the path', () => {
    const cart = createCart()
    const doubled = computed(() => cart.state.count * 2)
    const View = () => useStore(cart).items[0].qty
    const Field = () => useField(cart, 'items[0].qty')[0]
    const Derived = () => useComputed(() => cart.state.items[0].qty + 1)
    const Doubled = () => useStore(doubled)
    const Connected = connect(() => ({ qty: cart.state.items[0].qty }))(function Inner({ qty }) {
      return qty
    })
    render([View, Field, Derived, Doubled, Connected].map((Each, key) => <Each key={key} />))
    render(<Value of={cart} path="items[0].qty" />)
    const recording = recordForTest()
    act(() => batch(() => (cart.actions.write('unrelated'), cart.actions.more(0))))
    const [inner] = recording.renders.filter(({ component }) => component === 'Inner')
    expect(inner.causes).toEqual([{ kind: 'props', names: ['qty'] }])
    const woken = recording.renders.filter((each) => each !== inner)
    expect(woken.map(({ causes }) => causes)).toEqual(Array(6).fill([by('more', 'items[0].qty')]))
    expect(woken.filter(({ advice }) => advice)).toEqual([])
  })

  test('a computed value that the action itself read still names the path under it', () => {
    const cart = createCart()
    const Count = () => useStore(cart, (state) => state.count)
    render(<Count />)
    const recording = recordForTest()
    act(() =>
      cart.update((draft) => {
        draft.items[0].qty++
        draft.note = `${draft.count} items`
      }, 'restock'),
    )
    expect(causesByName(recording)).toEqual([['Count', by('restock', 'items[0].qty')]])
  })

  test('a view is credited with each action that reached it', () => {
    const cart = createCart()
    function Summary() {
      const { note, items } = useStore(cart)
      return note + items[0].qty
    }
    render(<Summary />)
    const recording = recordForTest()
    act(() => (cart.actions.write('hi'), cart.actions.more(1), cart.actions.more(0)))
    expect(causesByName(recording)).toEqual([['Summary', by('write', 'note'), by('more', 'items[0].qty')]])
  })

  test('a selector that gives a new value because its component rendered is not a cause', () => {
    const cart = createCart()
    function Picker() {
      const [index, setIndex] = useState(0)
      const qty = useStore(cart, (state) => state.items[index].qty)
      return <button onClick={() => (cart.actions.more(1), setIndex(1))}>{qty}</button>
    }
    render(<Picker />)
    const recording = recordForTest()
    fireEvent.click(screen.getByRole('button'))
    expect(causesByName(recording)).toEqual([['Picker', { kind: 'state', hook: 0 }]])
  })

  test.each(['useEffect', 'useLayoutEffect'])(
    'a write from a child’s %s, before the parent subscribes, is named',
    (hook) => {
      const cart = createCart()
      const Loader = memo(function Loader() {
        React[hook](() => cart.actions.more(0), [])
        return null
      })
      const Page = () => [useStore(cart, (state) => state.count), <Loader key="loader" />]
      const recording = recordForTest()
      render(<Page />)
      expect(causesByName(recording).slice(2)).toEqual([['Page', by('more', 'items[0].qty')]])
    },
  )

  test('a write from a clean-up in the middle of a commit belongs to the next render', () => {
    const cart = createCart()
    function Leaver() {
      React.useLayoutEffect(() => () => cart.actions.write('left'), [])
      return null
    }
    const Page = ({ open }) => [useStore(cart, 'note'), open && <Leaver key="leaver" />]
    const { rerender } = render(<Page open />)
    const recording = recordForTest()
    rerender(<Page open={false} />)
    expect(causesByName(recording)).toEqual([
      ['Page', { kind: 'props', names: ['open'] }],
      ['Page', by('write', 'note')],
    ])
  })

  test('a store that cannot be named is external', () => {
    let online = true
    let notify
    const subscribe = (listener) => ((notify = listener), () => {})
    const Status = () => String(React.useSyncExternalStore(subscribe, () => online))
    render(<Status />)
    const recording = recordForTest()
    act(() => ((online = false), notify()))
    expect(causesByName(recording)).toEqual([['Status', { kind: 'external' }]])
  })
})

describe('React’s own causes', () => {
  test('state is counted among the state hooks, and state derived in the render is no cause', () => {
    let setSecond
    function Form({ id }) {
      React.useRef(null)
      const [seen, setSeen] = useState(id)
      setSecond = React.useReducer((_, next) => next, 0)[1]
      if (seen !== id) setSeen(id)
      return null
    }
    const { rerender } = render(<Form id={1} />)
    const recording = recordForTest()
    act(() => setSecond(5))
    rerender(<Form id={2} />)
    expect(causesByName(recording)).toEqual([
      ['Form', { kind: 'state', hook: 1 }],
      ['Form', { kind: 'props', names: ['id'] }],
    ])
  })

  test('a class’s derived state is no cause, and forceUpdate is its own', () => {
    class Clock extends Component {
      state = {}
      static getDerivedStateFromProps = ({ zone }) => ({ zone })
      render = () => null
    }
    const ref = React.createRef()
    const { rerender } = render(<Clock ref={ref} zone="a" />)
    const recording = recordForTest()
    rerender(<Clock ref={ref} zone="b" />)
    act(() => ref.current.forceUpdate())
    expect(causesByName(recording)).toEqual([
      ['Clock', { kind: 'props', names: ['zone'] }],
      ['Clock', { kind: 'self' }],
    ])
    expect(recording.renders[1]).toEqual({
      component: 'Clock',
      key: null,
      causes: [{ kind: 'self' }],
      avoidable: false,
    })
  })

  test('the second render of a deferred value is the component’s own, and is needed', () => {
    const Results = ({ query }) => React.useDeferredValue(query)
    const { rerender } = render(<Results query="a" />)
    const recording = recordForTest()
    rerender(<Results query="b" />)
    expect(causesByName(recording)).toEqual([
      ['Results', { kind: 'props', names: ['query'] }],
      ['Results', { kind: 'self' }],
    ])
    expect(recording.renders.map(({ avoidable }) => avoidable)).toEqual([false, false])
  })

  test('a deferred value that catches up together with the parent is still the component’s own cause', () => {
    const Results = ({ query }) => React.useDeferredValue(query)
    function Search({ query }) {
      React.useDeferredValue(query)
      return <Results query={query} />
    }
    const { rerender } = render(<Search query="a" />)
    const recording = recordForTest()
    rerender(<Search query="b" />)
    expect(causesByName(recording).at(-1)).toEqual(['Results', { kind: 'self' }])
  })

  test('a prop that is added or removed is named', () => {
    const Box = () => null
    const { rerender } = render(<Box old={undefined} />)
    const recording = recordForTest()
    rerender(<Box fresh={1} />)
    expect(recording.renders[0].causes[0].names.sort()).toEqual(['fresh', 'old'])
  })

  test('a new ref is a prop', () => {
    const Input = memo(
      forwardRef(function Input(_props, ref) {
        return <input ref={ref} />
      }),
    )
    const { rerender } = render(<Input key="k" ref={React.createRef()} />)
    const recording = recordForTest()
    rerender(<Input key="k" ref={React.createRef()} />)
    expect(recording.renders).toMatchObject([{ component: 'Input', key: 'k', causes: [{ names: ['ref'] }] }])
  })

  test('a context is named by its displayName, or else after its provider', () => {
    const Theme = Object.assign(createContext(''), { displayName: 'Theme' })
    const User = createContext('')
    const Both = () => useContext(Theme) + useContext(User)
    const children = [<Both key="a" />, <Theme.Consumer key="b">{(theme) => theme}</Theme.Consumer>]
    const Providers = ({ value }) => (
      <Theme.Provider value={value}>
        <User.Provider value={value}>{children}</User.Provider>
      </Theme.Provider>
    )
    const { rerender } = render(<Providers value="a" />)
    const recording = recordForTest()
    rerender(<Providers value="b" />)
    expect(causesByName(recording).slice(1)).toEqual([
      ['Both', { kind: 'context', name: 'Theme' }, { kind: 'context', name: 'Context in Providers' }],
      ['Theme.Consumer', { kind: 'context', name: 'Theme' }],
    ])
  })

  test('an error boundary renders because of its state', () => {
    class Boundary extends Component {
      state = { failed: false }
      static getDerivedStateFromError = () => ({ failed: true })
      render = () => (this.state.failed ? 'failed' : this.props.children)
    }
    let fail
    function Fragile() {
      const [failing, setFailing] = useState(false)
      fail = setFailing
      if (failing) throw new Error('broken')
      return null
    }
    render(
      <Boundary>
        <Fragile />
      </Boundary>,
      { onCaughtError: React.version.startsWith('18') ? undefined : () => {} },
    )
    const recording = recordForTest()
    const silence = (event) => event.preventDefault()
    window.addEventListener('error', silence)
    act(() => fail(true))
    window.removeEventListener('error', silence)
    expect(causesByName(recording)).toEqual([['Boundary', { kind: 'state', hook: 0 }]])
  })

  test('a lazy component mounts when it has loaded', async () => {
    const Page = React.lazy(async () => ({
      default: memo(function Page() {
        return 'page'
      }),
    }))
    const Spinner = () => 'wait'
    const recording = recordForTest()
    await act(async () =>
      render(
        <React.Suspense fallback={<Spinner />}>
          <Page />
        </React.Suspense>,
      ),
    )
    expect(causesByName(recording).at(-1)).toEqual(['Page', { kind: 'mount' }])
  })
})

describe('roots', () => {
  const Hello = () => <p>hello</p>
  function mountIn(container) {
    const root = createRoot(container)
    act(() => root.render(<Hello />))
    return () => act(() => root.unmount())
  }

  test('a container that is used again is observed again', () => {
    const container = document.body.appendChild(document.createElement('div'))
    mountIn(container)()
    const recording = recordForTest()
    mountIn(container)()
    mountIn(container)()
    container.remove()
    expect(recording.renders).toHaveLength(2)
  })

  test('a root in a detached element, or in a former portal target, is observed', async () => {
    const { createPortal } = await import('react-dom')
    const target = document.createElement('div')
    render(createPortal('note', target)).unmount()
    const recording = recordForTest()
    mountIn(document.createElement('div'))()
    mountIn(target)()
    expect(recording.renders).toHaveLength(2)
  })

  test('a root inside a shadow tree is found, unless it is the panel’s', () => {
    const roots = ['data-widget', 'data-storelens-panel'].map((attribute) => {
      const host = document.body.appendChild(document.createElement('div'))
      host.setAttribute(attribute, '')
      const root = createRoot(host.attachShadow({ mode: 'open' }).appendChild(document.createElement('div')))
      return { root, host, attribute }
    })
    const recording = recordForTest()
    for (const { root, host, attribute } of roots) {
      act(() => root.render(<Hello key={attribute} />))
      act(() => root.unmount())
      host.remove()
    }
    expect(recording.renders.map(({ key }) => key)).toEqual(['data-widget'])
  })

  test('hydration is a mount', () => {
    function App() {
      const [ready, setReady] = useState(false)
      useEffect(() => setReady(true), [])
      return <p>{String(ready)}</p>
    }
    const container = Object.assign(document.createElement('div'), { innerHTML: renderToString(<App />) })
    const recording = recordForTest()
    let root
    act(() => void (root = hydrateRoot(container, <App />)))
    act(() => root.unmount())
    expect(causesByName(recording)).toEqual([
      ['App', { kind: 'mount' }],
      ['App', { kind: 'state', hook: 0 }],
    ])
  })
})

describe('names', () => {
  const labelOf = (Type) => {
    const recording = recordForTest()
    render(<Type />)
    return recording.renders[0].component
  }
  const evaluate = (code) => new Function('h', `return ${code}`)(React.createElement)

  test('a displayName wins, also on a wrapper', () => {
    expect(
      labelOf(
        Object.assign(
          memo(() => null),
          { displayName: 'Row' },
        ),
      ),
    ).toBe('Row')
    expect(
      labelOf(
        Object.assign(
          memo(() => null, Object.is),
          { displayName: 'Cell' },
        ),
      ),
    ).toBe('Cell')
    expect(
      labelOf(
        Object.assign(
          forwardRef(() => null),
          { displayName: 'Field' },
        ),
      ),
    ).toBe('Field')
  })

  test('a nameless or minified component is known by its first element', () => {
    expect(labelOf(memo(() => <li className="row selected" />))).toBe('<li.row>')
    expect(labelOf(evaluate('function Xe(){return h("li",{className:"row"})}'))).toBe('Xe <li.row>')
    expect(labelOf(evaluate('function Row(){return h("li")}'))).toBe('Row')
    expect(labelOf(evaluate('function _c5() { return h("b") }'))).toBe('<b>')
    expect(labelOf(memo(() => null))).toBe('Anonymous')
  })

  test('a short name that a person wrote is kept', () => {
    const A = () => <p />
    expect(labelOf(A)).toBe('A')
  })
})
