import fc from 'fast-check'
import * as React from 'react'
import { createPortal } from 'react-dom'
import { createStore } from 'storelens'
import { useStore } from 'storelens/react'

// No JSX here: the tests' transform emits `jsxDEV`, which React's production build lacks.
const h = React.createElement
export const CELLS = 4
const KINDS = ['Plain', 'Memoised', 'Compared', 'Forwarded', 'MemoForwarded', 'Classy', 'Pure', 'Hookless']

export const nodeArbitrary = fc.record({
  under: fc.nat(1000),
  kind: fc.constantFrom(...KINDS),
  followsParent: fc.boolean(),
  extra: fc.constantFrom('none', 'none', 'object', 'function'),
  comesAndGoes: fc.constantFrom(false, false, false, true),
  reads: fc.constantFrom('nothing', 'cell', 'cell by prop', 'computed', 'external', 'external by prop'),
  cell: fc.nat(CELLS - 1),
  consumes: fc.subarray([0, 1]),
  provides: fc.constantFrom(undefined, undefined, 0, 1),
  wrap: fc.constantFrom('div', 'div', 'fragment', 'portal', 'boundary'),
})

/**
 * An app built from random nodes. Each component notes what it read, and a witness under it works out from those
 * notes alone, as the render commits, what the causes must be.
 */
export function createRandomApp(specs, { suspends }) {
  const nodes = specs.map((spec, id) => ({ ...spec, id: `n${id}`, children: [], forces: 0 }))
  // The first two nodes each get a root.
  nodes.slice(2).forEach((node, index) => nodes[node.under % (index + 2)].children.push(node))
  const byId = Object.fromEntries(nodes.map((node) => [node.id, node]))
  const contexts = ['First', 'Second'].map((displayName) =>
    Object.assign(React.createContext(0), { displayName }),
  )
  const portal = document.createElement('aside')

  let serial = 0
  const cells = () => Array.from({ length: CELLS }, () => ++serial)
  function put(cell) {
    this.cells[cell] = ++serial
  }
  const store = createStore('grid', {
    state: { cells: cells() },
    computed: {
      pair() {
        return this.cells[0] + this.cells[1]
      },
    },
    actions: { left: put, right: put },
  })
  const outside = { cells: cells(), listeners: new Set() }
  const subscribe = (listener) => (outside.listeners.add(listener), () => outside.listeners.delete(listener))
  const writes = []

  const calls = new Map()
  const committed = []
  const loaded = new Set()
  const loading = new Map()

  function expectedCauses(before, now) {
    if (!before) return [{ kind: 'mount' }]
    const causes = []
    for (const write of writes.slice(before.writes, now.writes)) {
      if (write.source !== before.source || !before.cells.includes(write.cell)) continue
      const path = `cells[${write.cell}]`
      const known = causes.find((cause) => cause.action === write.action)
      if (known) known.paths &&= [...new Set([...known.paths, path])]
      else if (write.action)
        causes.push({ kind: 'store', store: 'grid', action: write.action, paths: [path] })
      else causes.push({ kind: 'external' })
    }
    const moved = now.contexts.filter(([, value], index) => value !== before.contexts[index][1])
    causes.push(...moved.map(([name]) => ({ kind: 'context', name })))
    if (now.held !== before.held) causes.push({ kind: 'state', hook: 0 })
    if (now.forces !== before.forces && !moved.length) causes.push({ kind: 'self' })
    const names = Object.keys(now.props).filter((name) => now.props[name] !== before.props[name])
    if (names.length) causes.push({ kind: 'props', names })
    return causes.length ? causes : [{ kind: 'parent', component: now.parent }]
  }

  // The note comes in a function, or else each one that differs would count as output that differs.
  function Witness({ getNote }) {
    const note = getNote()
    const last = React.useRef(undefined)
    React.useInsertionEffect(() => {
      const before = last.current
      last.current = note
      const causes = expectedCauses(before, note)
      const harmless = ({ kind, names }) =>
        kind === 'parent' || `${names}` === 'style' || (kind === 'state' && before.state === note.state)
      committed.push({ component: note.kind, key: note.props.id, causes, avoidable: causes.every(harmless) })
    }, [note])
    return null
  }

  function Loader({ ticket }) {
    if (!suspends || ticket % 3 !== 1 || loaded.has(ticket)) return null
    if (!loading.has(ticket)) {
      let resolve
      loading.set(ticket, { promise: new Promise((done) => (resolve = done)), resolve })
    }
    throw loading.get(ticket).promise
  }

  function element(node, state) {
    const props = { key: node.id, id: node.id, n: node.followsParent ? state : 0 }
    if (node.extra === 'object') props.style = { margin: [1, 2] }
    if (node.extra === 'function') props.onPick = () => node
    return h(components[node.kind], props)
  }

  function draw(props, { state = 0, held = state, contexts: values = [], source, cells: read = [] }) {
    const node = byId[props.id]
    calls.set(node.id, (calls.get(node.id) ?? 0) + 1)
    const parent = nodes.find((other) => other.children.includes(node))?.kind ?? 'the root'
    const { kind, forces } = node
    const note = {
      kind,
      parent,
      props,
      state,
      held,
      contexts: values,
      source,
      cells: read,
      writes: writes.length,
      forces,
    }
    let children = node.children.filter((child) => !child.comesAndGoes || state % 2 === 0)
    children = (state % 4 === 3 ? children.toReversed() : children).map((child) => element(child, state))
    if (node.provides !== undefined)
      children = h(contexts[node.provides].Provider, { value: state }, children)
    if (node.wrap === 'div') children = h('div', null, children)
    if (node.wrap === 'portal') children = createPortal(children, portal)
    if (node.wrap === 'boundary') {
      children = h(React.Suspense, { fallback: 'wait' }, children, h(Loader, { ticket: state }))
    }
    return h(React.Fragment, null, h(Witness, { getNote: () => note }), children)
  }

  const useContexts = (node) =>
    node.consumes.map((index) => [contexts[index].displayName, React.useContext(contexts[index])])

  function useBody(props) {
    const node = byId[props.id]
    const [state, setState] = React.useState(0)
    React.useEffect(() => {
      node.set = setState
      return () => void (node.set = undefined)
    }, [node])
    const cell = node.reads.endsWith('by prop') ? props.n % CELLS : node.cell
    let source = 'store'
    if (node.reads === 'computed') useStore(store, (grid) => grid.pair)
    else if (node.reads.startsWith('cell')) useStore(store, (grid) => grid.cells[cell])
    else if (node.reads === 'nothing') source = undefined
    else {
      source = 'external'
      React.useSyncExternalStore(subscribe, () => outside.cells[cell])
    }
    const read = node.reads === 'computed' ? [0, 1] : [cell]
    return draw(props, { state, contexts: useContexts(node), source, cells: read })
  }

  const named = (name, body) => Object.defineProperty(body, 'name', { value: name })
  const classOf = (name, Base) =>
    named(
      name,
      class extends Base {
        static contextType = contexts[0]
        state = { value: 0 }
        componentDidMount() {
          const node = byId[this.props.id]
          node.set = (next) =>
            this.setState(({ value }) => (next(value) === value ? null : { value: next(value) }))
          node.force = () => (node.forces++, this.forceUpdate())
        }
        componentWillUnmount() {
          Object.assign(byId[this.props.id], { set: undefined, force: undefined })
        }
        render() {
          return draw(this.props, {
            state: this.state.value,
            held: this.state,
            contexts: [['First', this.context]],
          })
        }
      },
    )
  const forwarded = (name) => React.forwardRef(named(name, (props, _ref) => useBody(props)))
  const plain = (name) => named(name, (props) => useBody(props))
  const components = {
    Plain: plain('Plain'),
    Memoised: React.memo(plain('Memoised')),
    Compared: React.memo(plain('Compared'), (a, b) => a.n === b.n),
    Forwarded: forwarded('Forwarded'),
    MemoForwarded: React.memo(forwarded('MemoForwarded')),
    Classy: classOf('Classy', React.Component),
    Pure: classOf('Pure', React.PureComponent),
    Hookless: named('Hookless', (props) => draw(props, { contexts: useContexts(byId[props.id]) })),
  }

  const holdsBoundary = (node) => node.wrap === 'boundary' || node.children.some(holdsBoundary)
  const inBoundary = (node) =>
    nodes.some((other) => other.children.includes(node) && (other.wrap === 'boundary' || inBoundary(other)))

  return {
    nearBoundary: (id) => holdsBoundary(byId[id]) || inBoundary(byId[id]),
    nodes,
    calls,
    committed,
    top: (index) => element(nodes[index], 0),
    write(action, cell) {
      writes.push({ source: 'store', action, cell })
      store.actions[action](cell)
    },
    writeOutside(cell) {
      writes.push({ source: 'external', cell })
      outside.cells[cell] = ++serial
      outside.listeners.forEach((listener) => listener())
    },
    finishLoading() {
      for (const [ticket, { resolve }] of loading) {
        loaded.add(ticket)
        resolve()
      }
      loading.clear()
    },
    dispose: () => store.dispose(),
  }
}
