import fc from 'fast-check'
import * as React from 'react'
import { createStore } from 'storelens'
import { useStore } from 'storelens/react'

const h = React.createElement
const mostly = (usual, ...others) =>
  fc.constantFrom(...others, ...others.flatMap(() => [usual, usual, usual]))

export const nodeArbitrary = fc.record({
  under: fc.nat(1000),
  memoised: fc.boolean(),
  /** What its parent gives it besides. */
  given: fc.constantFrom(
    'nothing',
    'nothing',
    'count',
    'object',
    'object',
    'passed on',
    'function',
    'element',
  ),
  /** What it shows that React does not know of. */
  hidden: mostly('nothing', 'mutable prop', 'ref', 'module'),
  provides: mostly(false, true),
  consumes: mostly(false, true),
  reads: mostly('nothing', 'wide', 'fresh'),
  derives: mostly(false, true),
  remounts: mostly('never', 'by key', 'by definition'),
  /** Enough leaves to be worth a memo. */
  wide: mostly(false, true),
})

/**
 * An app of random nodes, each a component with its own name and code. `cures` holds the changes that have been made
 * to it, each as a fault and the name of the component that renders for nothing, or for a value that of its maker.
 */
export function createCurableApp(specs, cures = new Set()) {
  const nodes = specs.map((spec, id) => ({ ...spec, name: `Node${id}`, children: [] }))
  nodes.slice(1).forEach((node, index) => nodes[node.under % (index + 1)].children.push(node))
  const Theme = Object.assign(React.createContext({ colour: 'none' }), { displayName: 'Theme' })
  const store = createStore('visits', {
    state: { user: { name: 'Ada', visits: 0, roles: [] } },
    actions: {
      visit() {
        this.user.visits++
      },
      save() {
        if (!cures.has('equal-write')) this.user = { ...this.user, roles: [] }
      },
    },
  })
  const table = { rows: 0 }
  const ref = { current: 0 }
  let variable = 0
  let keys = 0
  const cured = (fault, node) => cures.has(`${fault} ${node.name}`)

  const make = { object: () => ({ top: 0 }), function: () => () => {}, element: () => h('hr') }
  const constants = Object.fromEntries(Object.entries(make).map(([kind, build]) => [kind, build()]))

  const named = (name, body) => Object.defineProperty(body, 'name', { value: name })

  function element(child, parent, count, props, frameOf) {
    const { given, hidden, name, remounts } = child
    const stable = cures.has(`value ${parent.name} ${name}`) || cured('parent', child)
    const own = given in make ? (stable ? constants[given] : make[given]()) : undefined
    const value = given === 'count' ? count : given === 'passed on' ? props.value : own
    const key = remounts === 'by key' && !cured('changing-key', child) ? `k${++keys}k` : undefined
    const source = hidden === 'mutable prop' ? table : hidden === 'ref' ? ref : undefined
    if (remounts !== 'by definition') return h(child.Component, { key, value, source })
    return h(cures.has(`remount ${name}Frame`) ? (child.Frame ??= frameOf(child)) : frameOf(child), {
      key,
      value,
      source,
    })
  }

  function useNode(node, props, frameOf) {
    const [count, setCount] = React.useState(0)
    node.count = () => setCount(count + 1)
    const [filter, setFilter] = React.useState({ done: false })
    node.copy = () => cured('equal-state', node) || setFilter({ ...filter })
    const { colour } = node.consumes ? React.useContext(Theme) : {}
    let name
    if (node.reads !== 'nothing' && cured('selector', node)) name = useStore(store, 'user.name')
    else if (node.reads === 'wide') name = useStore(store, (state) => state.user).name
    else if (node.reads === 'fresh')
      name = useStore(store, ({ user }) => [[user.name, user.visits >= 0]])[0][0]
    let double = count * 2
    if (node.derives && !cured('derived-state', node)) {
      // Not 0: React would put off a setter that changes nothing, and render for it at a moment that a cure can move.
      const [held, setHeld] = React.useState(-1)
      React.useEffect(() => setHeld(count * 2), [count])
      double = held
    }
    const unseen = { 'mutable prop': props.source?.rows, ref: props.source?.current, module: variable }[
      node.hidden
    ]
    const shown = [
      node.name,
      count,
      double,
      filter.done,
      colour,
      name,
      unseen,
      typeof props.value === 'number' && props.value,
    ]
    // With the hooks in a component of their own, what is left outside it is drawn again only for new props.
    const outside = React.useMemo(() => new Map(), [props])
    const place = (name, draw) => {
      if (!cures.has(`outside ${node.name} ${name}`)) return draw()
      return outside.get(name) ?? outside.set(name, draw()).get(name)
    }
    const drawLeaves = () => Array.from({ length: 20 }, () => h(node.Leaf))
    const leaves = node.wide ? place(`${node.name}Leaf`, drawLeaves) : []
    const children = node.children.map((child) =>
      place(child.name, () => element(child, node, count, props, frameOf)),
    )
    const content = h('div', null, shown.join(' '), ...leaves, ...children)
    if (!node.provides) return content
    return h(Theme.Provider, { value: cured('context', node) ? node.theme : { ...node.theme } }, content)
  }

  for (const node of nodes) {
    const Node = named(node.name, (props) =>
      useNode(node, props, (child) => named(`${child.name}Frame`, (given) => h(child.Component, given))),
    )
    const Leaf = named(`${node.name}Leaf`, () => h('br'))
    node.theme = { colour: node.name }
    node.Component = node.memoised || cured('parent', node) ? React.memo(Node) : Node
    node.Leaf = cured('parent', Leaf) ? React.memo(Leaf) : Leaf
  }

  return {
    nodes,
    top: h(nodes[0].Component, { source: table }),
    step([kind, choice]) {
      if (kind === 'visit' || kind === 'save') return store.actions[kind]()
      if (kind === 'copy') return nodes[choice % nodes.length].copy()
      if (kind === 'mutate') variable = ref.current = ++table.rows
      // A change in place shows only because the top renders, as with a table's state.
      nodes[kind === 'mutate' || kind === 'top' ? 0 : choice % nodes.length].count()
    },
    dispose: () => store.dispose(),
  }
}
