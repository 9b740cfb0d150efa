import fc from 'fast-check'

// Random programs that run alike on a store's proxies and on plain data. Every choice is a small number, which
// picks from whatever is there, so that any program fits any state.

export const isObject = (value) => typeof value === 'object' && value !== null
const isCollection = (value) => value instanceof Map || value instanceof Set

export const entriesOf = (node): [any, any][] =>
  isCollection(node) ? [...node.entries()] : Object.entries(node)

const childrenOf = (node) => entriesOf(node).flat().filter(isObject)

/** Spells a value with the order of its keys. It stops at a depth, since the value may hold itself. */
export const spell = (node, depth = 4): string =>
  !isObject(node)
    ? String(node)
    : `${node.constructor.name}(${depth ? entriesOf(node).map((entry) => entry.map((part) => spell(part, depth - 1)).join(':')) : ''})`

export function initialState() {
  const row = (id) => ({ id, n: 0, tags: [id] })
  return {
    rows: [row(1), row(2), row(3)],
    current: null,
    box: { inner: { n: 0 } },
    picked: new Set(['a', { n: 0 }]),
    byId: new Map<unknown, unknown>([
      [1, 'a'],
      [2, { n: 0 }],
      [{ n: 0 }, 'b'],
    ]),
  }
}

/** What the store has as a computed value: a list of its own, with objects of the state in it. */
export const found = (state) =>
  [state.rows, state.box, state.current].flatMap((node) =>
    isObject(node)
      ? [node, ...(isCollection(node) ? [...node.values()] : Object.values(node)).filter(isObject)]
      : [],
  )

export interface World {
  root: any
  /** The objects that the program has in its variables. */
  held: any[]
  /** Objects that the program has made. It puts them in the state, and edits them only there. */
  made: any[]
  /** All that the program has seen. */
  log: string[]
  /** Off once an earlier action has left an object in two places, which a lookup still takes for one. */
  lookups: boolean
  found(): any[]
  /** Reads the store as a whole, in one of several ways. */
  peek(way: number): string
  /** Runs `fn` as a nested action that fails. */
  fail(fn: () => void): void
}

const pick = (list, choice) => list[choice % list.length]
const KEYS = ['n', 'n', 'current', 'box', 'rows', 'other']

function reach(world: World, choices: number[]) {
  let node = choices[0] % 3 || !world.held.length ? world.root : pick(world.held, choices[0] >> 1)
  for (const choice of choices.slice(1)) node = pick(childrenOf(node), choice) ?? node
  return node
}

function valueOf(world: World, { from, b, c }) {
  const other = reach(world, from)
  const made = (value) => (world.made.push(value), value)
  const members = () => (world.lookups ? childrenOf(other) : [b])
  return pick(
    [
      () => c,
      () => (other === world.root ? c : other),
      () => (other === world.root ? null : other),
      () => pick(world.made, c) ?? made({ n: 0 }),
      () => made(pick([{ n: c }, [c, { n: 0 }], new Map([[c, { n: 0 }]]), new Set([c])], c)),
      () => made({ n: 0, box: [other === world.root ? 0 : other, pick(world.made, c)] }),
      () => made(childrenOf(other).filter((_, index) => index !== c % 4)),
      () => made(Array.isArray(other) || isCollection(other) ? [...other] : { ...other }),
      () => made(c % 2 ? new Set(members()) : new Map(members().map((key, index) => [key, index]))),
    ],
    b,
  )()
}

function editArray(list, value, { a, b, c }, lookups) {
  const rank = (row) => spell(row, 1)
  return pick(
    [
      () => list.push(value, c),
      () => list.unshift(value),
      () => list.pop(),
      () => list.shift(),
      () => list.splice((b % 7) - 2, c % 3, value)[0],
      () => list.splice(b % 4)[0],
      () => list.reverse(),
      () => list.sort((left, right) => (rank(left) < rank(right) ? 1 : rank(left) > rank(right) ? -1 : 0)),
      () => list.fill(value, b % 3, c % 4),
      () => list.copyWithin(b % 3, c % 3),
      () => (list.length = Math.min(list.length, b % 4)),
      () => void (list[c % (list.length + 1)] = value),
      () => lookups && `${list.indexOf(value)} ${list.lastIndexOf(value)} ${list.includes(value)}`,
    ],
    a,
  )()
}

function editCollection(node, value, { a, c }, lookups) {
  const key = pick([lookups ? value : c, pick([...node.keys()], c), c % 3], a >> 3)
  const add = () => (node instanceof Map ? node.set(key, c % 2 ? value : c) : node.add(key))
  const get = () => (node instanceof Map ? node.get(key) : node.size)
  const remove = () => node.delete(key)
  return pick(
    [add, add, add, remove, remove, () => node.has(key), get, () => (c % 3 ? get() : node.clear())],
    a,
  )()
}

function edit(world: World, node, step) {
  const value = valueOf(world, step)
  if (Array.isArray(node)) return editArray(node, value, step, world.lookups)
  if (isCollection(node)) return editCollection(node, value, step, world.lookups)
  const key = pick(KEYS, step.a)
  // The order of the top-level keys means nothing, so they all stay.
  if (node === world.root) node[key === 'n' || key === 'other' ? 'current' : key] = value
  else if (step.a % 5) node[key] = value
  else delete node[key]
}

function bump(node) {
  if (Array.isArray(node)) node.push(node.length)
  else if (node instanceof Map) node.set('n', node.size)
  else if (node instanceof Set) node.add(node.size)
  else if (isObject(node)) node.n = typeof node.n === 'number' ? node.n + 1 : 0
}

function walk(world: World, node, step) {
  let turns = 0
  const visit = (entry) => {
    world.log.push(spell(entry, 2))
    // Plain data has no way to take back a write without upsetting a loop over it.
    const steps = turns++ < 3 ? step.inner.filter(({ inner }) => !inner) : []
    steps.forEach((inner, index) => runStep(world, inner, index ? undefined : node))
  }
  if (!node.forEach) Object.keys(node).forEach(visit)
  else if (step.a % 5 === 4) node.forEach((value, key) => visit([key, value]))
  else
    for (const entry of node[pick(['keys', 'values', 'entries', Symbol.iterator], step.a % 5)]()) visit(entry)
}

export function runStep(world: World, step, node = reach(world, step.at)) {
  const { log, held } = world
  switch (step.kind) {
    case 'edit': {
      const result = edit(world, node, step)
      if (isObject(result)) held.push(result)
      return log.push(spell(result, 2))
    }
    case 'bump':
      return node !== world.root && bump(node)
    case 'bumpAll':
      return childrenOf(node).forEach(bump)
    case 'hold':
      return node !== world.root && held.push(node)
    case 'find':
      return world.lookups && held.push(...world.found().filter((_, index) => index % 3 === step.a % 3))
    case 'compare':
      return log.push(`${node === reach(world, step.from)} ${spell(node, 3)}`)
    case 'peek':
      return log.push(world.peek(step.a))
    case 'walk':
      return walk(world, node, step)
    case 'fail': {
      const variables = { held: [...held], made: [...world.made] }
      return world.fail(() => step.inner.forEach((inner) => runStep({ ...world, ...variables }, inner)))
    }
  }
}

const choice = fc.noBias(fc.nat(359))
const route = fc.array(choice, { minLength: 1, maxLength: 4 })
const fields = { at: route, from: route, a: choice, b: choice, c: choice }
const SIMPLE = [
  'edit',
  'edit',
  'edit',
  'edit',
  'bump',
  'bump',
  'bumpAll',
  'hold',
  'find',
  'compare',
  'peek',
  'peek',
]
const simpleStep = fc.record({ ...fields, kind: fc.constantFrom(...SIMPLE) })

/** Mostly a simple step, and now and then one that runs a few inner ones. */
const stepAround = (inner) =>
  fc.oneof(
    { weight: 6, arbitrary: simpleStep },
    {
      weight: 1,
      arbitrary: fc.record({
        ...fields,
        kind: fc.constantFrom('walk', 'fail'),
        inner: fc.array(inner, { minLength: 1, maxLength: 4 }),
      }),
    },
  )

export const step = stepAround(stepAround(simpleStep))
