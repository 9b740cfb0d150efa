// The hooks that a function calls, and what it takes from their results.
import type { SourceCall } from '../../../protocol/source.ts'
import {
  calleePath,
  contains,
  isCall,
  isCast,
  isFunction,
  isHookName,
  namesIn,
  walkSyntax,
  withoutCasts,
  type Node,
} from '../syntax.ts'
import type { SourceFunction } from './functions.ts'

export interface FoundCall {
  readonly node: Node
  /** What takes its result: a declarator, a member, a spread or any other expression. */
  readonly holder: Node
  readonly name: string
}

const EFFECT = /\buse(Layout)?Effect$/
const found = new WeakMap<SourceFunction, FoundCall[]>()

/** The calls that run in each render: of hooks, and of what hooks have returned. Inner ones come after outer ones. */
export function callsIn(owner: SourceFunction): FoundCall[] {
  let calls = found.get(owner)
  if (calls) return calls
  found.set(owner, (calls = []))
  const fromHooks = new Set<string>()
  walkSyntax(owner.node, (node, parents) => {
    if (node !== owner.node && isFunction(node)) return false
    const path = isCall(node) ? calleePath(node.callee!) : []
    const holder = parents.findLast((parent) => !isCast(parent))!
    const results = node.type === 'VariableDeclarator' && fromHooks.has(node.init?.name ?? '') && node.id
    if (results) for (const name of namesIn(results)) fromHooks.add(name)
    if (path.some(isHookName)) for (const name of namesIn(holder.id)) fromHooks.add(name)
    else if (!fromHooks.has(path[0]!)) return
    calls.push({ node, holder, name: path.filter(Boolean).join('.') })
  })
  return calls
}

interface Reading {
  keys?: string[]
  spread?: Node
}

/** What one use of a value reads of it. With no `keys`, that may be all. */
function readingOf(value: Node, holder: Node): Reading {
  if (/Spread/.test(holder.type)) return { spread: holder }
  if (holder.object && withoutCasts(holder.object) === value)
    return holder.computed ? {} : { keys: [holder.property!.name!] }
  const properties = holder.type === 'VariableDeclarator' && holder.id!.properties
  if (!properties) return {}
  const spread = properties.find(({ type }) => type === 'RestElement')
  if (spread || properties.some(({ computed, key }) => computed || !key?.name)) return { spread }
  return { keys: properties.map(({ key }) => key!.name!) }
}

function readingOfResult({ node, holder }: FoundCall, owner: SourceFunction): Reading {
  const variable = holder.type === 'VariableDeclarator' && holder.id!.name
  if (!variable) return holder.type === 'ExpressionStatement' ? { keys: [] } : readingOf(node, holder)
  const readings = owner.references
    .filter(({ name }) => name === variable)
    .map((use) =>
      readingOf(
        use.node,
        use.parents.findLast((parent) => !isCast(parent))!,
      ),
    )
  const isKnown = readings.every(({ keys }) => keys)
  return {
    keys: isKnown ? [...new Set(readings.flatMap(({ keys }) => keys!))] : undefined,
    spread: readings.find(({ spread }) => spread)?.spread,
  }
}

const selects = (argument: Node): boolean =>
  isFunction(argument) || !!argument.properties?.some(({ key }) => key?.name === 'select')

function onlyFillsRef(effect: Node | undefined): boolean {
  const body = effect && isFunction(effect) ? (effect.body as Node) : undefined
  const statements = body?.type === 'BlockStatement' ? (body.body as Node[]) : [body]
  return statements.every((statement) => {
    const { type, left } = statement?.expression ?? statement ?? {}
    return type === 'AssignmentExpression' && left!.property?.name === 'current'
  })
}

/** The state and the setter of a `useState`. */
export function stateOf({ name, holder }: FoundCall): [state: string, setter: string] | undefined {
  const [state, setter] = /\buseState$/.test(name) ? (holder.id?.elements ?? []) : []
  return state?.name && setter?.name ? [state.name, setter.name] : undefined
}

function isSetOutsideEffects(setter: string, owner: SourceFunction): boolean {
  const effects = callsIn(owner).filter(({ name }) => EFFECT.test(name))
  return owner.references.some(
    ({ name, node }) => name === setter && !effects.some((effect) => contains(effect.node, node)),
  )
}

/** The states that a function reads only in the arguments of their own setters, where an updater could get them. */
export function readsToSet(node: Node, owner: SourceFunction): string[] | undefined {
  const code = isCall(node) ? (node.arguments![0] ?? node) : node
  const references = owner.referencesIn(code)
  const states = callsIn(owner).flatMap((call) => {
    const [state, setter] = stateOf(call) ?? []
    const reads = references.filter(({ name }) => name === state)
    const isForSetter = reads.every(({ parents }) => parents.some(({ callee }) => callee?.name === setter))
    return state && reads.length && isForSetter ? state : []
  })
  return states.length ? states : undefined
}

/** Of a method, its own name: `route.useSearch` may span lines. */
export const calleeNameOf = ({ callee }: Node): Node => callee!.property ?? callee!

export function describeCall(call: FoundCall, owner: SourceFunction): SourceCall {
  const { node, holder, name } = call
  const { line, column } = owner.placeOf(calleeNameOf(node))
  const { keys, spread } = readingOfResult(call, owner)
  const setter = stateOf(call)?.[1]
  return {
    name,
    line,
    column,
    endLine: owner.placeOf({ start: node.end }).line,
    uses: owner.usesOf(node),
    arguments: node.arguments!.length,
    selects: node.arguments!.some(selects) || undefined,
    results: holder.type === 'VariableDeclarator' ? namesIn(holder.id) : [],
    keys,
    spread: spread && owner.placeOf(spread),
    setOutsideEffects: (!!setter && isSetOutsideEffects(setter, owner)) || undefined,
    onlyFillsRef: (EFFECT.test(name) && onlyFillsRef(node.arguments![0])) || undefined,
  }
}
