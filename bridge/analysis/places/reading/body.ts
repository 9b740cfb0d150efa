// What a report needs to know of a component's source: its variables, its hook calls and its elements.
import type { Body, SourceElement, SourceProp, SourceVariable } from '../../../protocol/source.ts'
import { calleePath, isCall, isFunction, walkSyntax, withoutCasts, type Node } from '../syntax.ts'
import { callsIn, describeCall, readsToSet } from './calls.ts'
import { freshIn } from './fresh.ts'
import type { Declaration, Reference, SourceFunction } from './functions.ts'

const MOST_CALLERS = 4
const LOOP = /^(map|flatMap|from)$/

const isElement = ({ type }: Node): boolean => type === 'JSXElement'

function spanOf(node: Node, owner: SourceFunction) {
  const { line, column } = owner.placeOf(node)
  return { line, column, endLine: owner.placeOf({ start: node.end }).line }
}

/** Babel's JSX nodes have a node where others have a string. */
const nameNodeOf = (node: Node): Node => node.name as unknown as Node

const tagOf = (name: Node): string =>
  name.object
    ? `${tagOf(name.object)}.${name.property!.name}`
    : typeof name.name === 'string'
      ? name.name
      : ''

function calleeOf(value: Node): string | undefined {
  const callee = value.type === 'TaggedTemplateExpression' ? (value as { tag?: Node }).tag : value.callee
  return callee && (calleeOf(callee) ?? calleePath(callee).filter(Boolean).join('.'))
}

const isHandlerProp = (node: Node): boolean =>
  node.type === 'JSXAttribute' && /^on[A-Z]/.test(tagOf(nameNodeOf(node)))

/** Whether each use of a variable lies in a function that is given to an `on…` prop, or is called only by such. */
function isForHandlers(name: string, owner: SourceFunction, callers: readonly string[] = []): boolean {
  const uses = owner.references.filter((reference) => reference.name === name)
  const isInHandler = ({ parents }: Reference): boolean => {
    const prop = parents.findIndex(isHandlerProp)
    // A function may itself be the prop's value.
    if (prop >= 0) return callers.length > 0 || parents.slice(prop).some(isFunction)
    const caller = owner.declarations.find(
      ({ value }) => value && isFunction(value) && parents.includes(value),
    )?.name
    return !!caller && !callers.includes(caller) && isForHandlers(caller, owner, [...callers, caller])
  }
  return uses.length > 0 && callers.length <= MOST_CALLERS && uses.every(isInHandler)
}

function describeVariable({ name, node, value, nested }: Declaration, owner: SourceFunction): SourceVariable {
  const callee = value && calleeOf(value)
  const isCallback = !!value && (isFunction(value) || /\buseCallback$/.test(callee ?? ''))
  return {
    ...spanOf(node, owner),
    name,
    uses: value ? owner.usesOf(value) : [],
    isFunction: isCallback || undefined,
    nested: nested || undefined,
    forHandlers: (!isCallback && isForHandlers(name, owner)) || undefined,
    callee,
    readsToSet: isCallback ? readsToSet(value, owner) : undefined,
  }
}

function describeProp(attribute: Node, owner: SourceFunction): SourceProp {
  const value = attribute.value ? withoutCasts(attribute.value as Node) : undefined
  return {
    ...spanOf(attribute, owner),
    name: attribute.argument ? '...' : tagOf(nameNodeOf(attribute)),
    uses: owner.usesOf(attribute),
    fresh: value && freshIn(value, owner),
    readsToSet: value && isFunction(value) ? readsToSet(value, owner) : undefined,
  }
}

/** The variables behind the lists whose callbacks draw an element. */
function listAround(parents: readonly Node[], owner: SourceFunction): string[] | undefined {
  const sources = parents.flatMap((node, depth) => {
    const callback = parents[depth + 1]
    const isLoop =
      isCall(node) && callback && isFunction(callback) && LOOP.test(calleePath(node.callee!).at(-1)!)
    return isLoop ? [node.callee!, ...node.arguments!.filter((given) => given !== callback)] : []
  })
  return sources.length ? owner.usesOf(...sources) : undefined
}

function describeElement(node: Node, parents: readonly Node[], owner: SourceFunction): SourceElement {
  const { openingElement } = node
  // What a nested element uses is its own.
  const own = owner.referencesIn(node).filter((use) => use.parents.findLast(isElement) === node)
  // Text and constants are left out, since they are never at fault.
  const props = openingElement!.attributes!.map((attribute) => describeProp(attribute, owner))
  return {
    ...spanOf(node, owner),
    tag: tagOf(nameNodeOf(openingElement!)),
    uses: [...new Set(own.map(({ name }) => name))],
    props: props.filter(({ name, uses, fresh }) => uses.length || fresh || name === 'key'),
    list: listAround(parents, owner),
  }
}

/** Whether an expression may give a plain element with this tag, or with `''` anything else. */
export function mayBe(node: Node, tag: string): boolean {
  if (node.type === 'JSXFragment') return !tag
  if (!isElement(node)) return true
  const written = tagOf(nameNodeOf(node.openingElement!))
  return tag ? written === tag : /[A-Z.]/.test(written)
}

const bodies = new WeakMap<SourceFunction, Body>()

export function bodyOf(owner: SourceFunction): Body {
  const known = bodies.get(owner)
  if (known) return known
  const elements: SourceElement[] = []
  walkSyntax(owner.node, (node, parents) => {
    const element = isElement(node) && describeElement(node, parents, owner)
    if (element && (/[A-Z.]/.test(element.tag) || element.uses.length || element.props.length))
      elements.push(element)
  })
  const body = {
    variables: owner.declarations.map((declaration) => describeVariable(declaration, owner)),
    calls: callsIn(owner).map((call) => describeCall(call, owner)),
    elements,
  }
  bodies.set(owner, body)
  return body
}
