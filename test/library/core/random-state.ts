import fc from 'fast-check'

// A small world, so that random reads and writes often meet.
export const key = fc.constantFrom('a', 'b', 'c', 'id')
const leaf = fc.oneof(fc.integer({ min: 0, max: 3 }), fc.constantFrom('x', null, undefined, NaN))

export const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    leaf,
    fc.array(tie('value'), { maxLength: 4 }),
    fc.dictionary(key, tie('value'), { noNullPrototype: true }),
    fc.array(fc.tuple(key, tie('value')), { maxLength: 3 }).map((entries) => new Map(entries)),
    fc.array(key, { maxLength: 3 }).map((members) => new Set(members)),
  ),
}))

export const state = fc.record(
  { a: value, b: value, c: fc.array(value, { maxLength: 5 }) },
  { noNullPrototype: true },
)

/** Choices that lead to some container of any state. */
export const route = fc.array(fc.nat(5), { maxLength: 3 })

const isObject = (node) => typeof node === 'object' && node !== null
const childrenOf = (node) =>
  node instanceof Set ? [] : node instanceof Map ? [...node.values()] : Object.values(node)

export function containerAt(root, choices: number[]) {
  let node = root
  for (const choice of choices) {
    const children = childrenOf(node).filter(isObject)
    if (children.length) node = children[choice % children.length]
  }
  return node
}

export const edit = fc.record({
  kind: fc.constantFrom(
    'put',
    'put',
    'add',
    'remove',
    'reverse',
    'filter',
    'move',
    'shift',
    'truncate',
    'respread',
  ),
  at: route,
  to: route,
  key,
  index: fc.nat(5),
  value,
})

/** A copy that shares nothing, and works on our proxies too. */
export function copy(node) {
  if (node instanceof Map) return new Map([...node].map(([name, child]) => [name, copy(child)]))
  if (node instanceof Set) return new Set(node)
  if (Array.isArray(node)) return node.map(copy)
  return isObject(node)
    ? Object.fromEntries(Object.entries(node).map(([name, child]) => [name, copy(child)]))
    : node
}

/** Spells a value with the order of its keys, which `toEqual` ignores. */
export const spell = (node): string =>
  !isObject(node)
    ? String(node)
    : `${node.constructor.name}(${(node.entries ? [...node.entries()] : Object.entries(node)).map(([name, child]) => `${name}:${spell(child)}`)})`

const read = (node, name) => (node instanceof Map ? node.get(name) : node[name])

function put(node, name, index, child) {
  if (node instanceof Set) node.add(name)
  else if (node instanceof Map) node.set(name, child)
  else node[Array.isArray(node) ? index % (node.length + 1) : name] = child
}

/** Does the same to a writable view and to a plain mutable model. */
export function applyEdit(root, { kind, at, to, key, index, value }) {
  const node = containerAt(root, at)
  const child = node instanceof Set || Array.isArray(node) ? undefined : read(node, key)
  if (kind === 'filter' && Array.isArray(child))
    put(
      node,
      key,
      0,
      child.filter((_, place) => place !== index),
    )
  else if (kind === 'respread' && child?.constructor === Object)
    put(node, key, 0, { ...child, b: copy(value) })
  else if (kind === 'put') put(node, key, index, copy(value))
  else if (!Array.isArray(node)) {
    if (kind !== 'remove') put(node, key, index, copy(value))
    else if (node.delete) node.delete(key)
    else delete node[key]
  } else if (kind === 'remove') node.splice(index, 1)
  else if (kind === 'reverse') node.reverse()
  else if (kind === 'shift') node.shift()
  else if (kind === 'truncate') node.length = Math.min(index, node.length)
  else if (kind === 'move') {
    const [moved] = node.splice(index % (node.length || 1), 1)
    // It is written while it is nowhere, and again in its new place.
    if (isObject(moved)) put(moved, 'a', 0, 1)
    put(containerAt(root, to), key, index, moved)
    if (isObject(moved)) put(moved, 'b', 1, 2)
  } else node.splice(index, 0, copy(value))
}
