// What a source says of its functions and its state. It is read, never run.
import { packageOf } from './files.ts'
import { callOfReactHook, type StatesOfCall } from './state-names.ts'
import {
  calleePath,
  childrenOf,
  isCall,
  isCast,
  isClass,
  isFunction,
  isHookName,
  namesIn,
  parseSource,
  type Node,
} from './syntax.ts'

/** A function or a class, by offsets. */
export interface Definition {
  /** Where its declaration begins, which may be before `memo(`. */
  start: number
  end: number
  name: string | undefined
  /** As in `memo(() => …)`, where the function itself has no name. */
  isNamedByWrapper: boolean
  /** Where its name is, or else its start. */
  at: number
  /** The hooks that it calls itself, in order. */
  hooks: StatesOfCall[]
  /** The call of `memo` or its like that it lies in. */
  wrapper: string | undefined
  /** Kept for the app's own files alone, since a tree is large. */
  node: Node | undefined
}

export interface Outline {
  /** As a definition's `node`. */
  program: Node | undefined
  /** Outer ones come before those inside them. */
  definitions: Definition[]
  /** Each call of a setter, from the start of its name to the end, with the name of its state. */
  setterCalls: { start: number; end: number; state: string }[]
}

interface Scope {
  outer: Scope | undefined
  hooks: StatesOfCall[]
  /** What it declares, in any of its blocks. A name may be there twice. */
  names: string[]
  /** The name of each setter's state. */
  setters: Map<string, string>
}

/** These give back the component that they take, to all who read its name. */
const WRAPPER = /^(memo|forwardRef|observer)$/
const DECLARES = /^(VariableDeclarator|(Function|Class)Declaration|CatchClause)$/
const BRANCH = /^(If|Switch|Try|For\w*|While|DoWhile)Statement$|^(Conditional|Logical)Expression$/

const isWrapping = (outer: Node, inner: Node): boolean =>
  isCast(outer) ||
  (isCall(outer) && outer.arguments![0] === inner && WRAPPER.test(calleePath(outer.callee!).at(-1)!))

/** `Card` for `Card.tsx` and for `card/index.tsx`. */
function nameOfFile(file: string): string | undefined {
  const stem = /([a-z][\w-]*)(?:\/index)?\.\w+$/i.exec(file)?.[1]
  return stem?.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase())
}

/** `path` leads from the program down to the function or class. */
function define(path: readonly Node[], file: string, hooks: StatesOfCall[]): Definition {
  const node = path.at(-1)!
  let depth = path.length - 1
  while (isWrapping(path[depth - 1]!, path[depth]!)) depth--
  const holder = path[depth - 1]!
  const isNamedByWrapper = !node.id && path.slice(depth, -1).some(isCall)
  const call = path.slice(depth, -1).findLast(isCall)
  const wrapper = call && calleePath(call.callee!).at(-1)
  let label: Node | null | undefined
  if (holder.type === 'VariableDeclarator') label = holder.id
  else if (holder.type === 'AssignmentExpression')
    label = holder.left!.computed ? null : (holder.left!.property ?? holder.left)
  else if (holder.type.endsWith('Property') && !holder.computed) label = holder.key
  if (label) depth--
  const isOnly = (outer: Node) => outer.type.startsWith('Export') || outer.declarations?.length === 1
  while (isOnly(path[depth - 1]!)) depth--

  const named =
    [node.id, !node.computed && node.key, label].find((id) => id && id.type === 'Identifier') || undefined
  const { start } = path[depth]!
  const name = named?.name ?? (holder.type === 'ExportDefaultDeclaration' ? nameOfFile(file) : undefined)
  const at = named?.start ?? start
  return {
    start,
    end: node.end,
    name,
    isNamedByWrapper,
    at,
    hooks,
    wrapper,
    node: packageOf(file) ? undefined : node,
  }
}

/** By local name, what a file takes from React, by `import` or as in `const { useState } = React`. `*` is all of it. */
function importsFromReact(program: Node): Map<string, string> {
  const names = new Map<string, string>()
  const isReact = (source: Node | undefined): boolean => /^react(-dom)?$/.test(String(source?.value))
  for (const { type, source, specifiers, declarations = [] } of childrenOf(program)) {
    if (type === 'ImportDeclaration' && isReact(source))
      for (const { local, imported } of specifiers!) names.set(local!.name!, imported?.name ?? '*')
    for (const { id, init } of declarations) {
      const isRequired = init?.callee?.name === 'require' && isReact(init.arguments![0])
      if (!isRequired && init?.name !== 'React') continue
      for (const { key, value } of id!.properties ?? [])
        if (key?.name && (value as Node).name) names.set((value as Node).name!, key.name)
    }
  }
  return names
}

/** The state that a name sets, if that name can mean nothing else where it is called. */
function stateOf(name: string, scope: Scope | undefined): string | undefined {
  if (!scope) return
  const times = scope.names.filter((other) => other === name).length
  return times > 1 ? undefined : times ? scope.setters.get(name) : stateOf(name, scope.outer)
}

/** Nothing if the source cannot be parsed. */
export function outlineOf(content: string, file: string): Outline | undefined {
  const program = parseSource(content, file)
  if (!program) return
  const definitions: Definition[] = []
  const calls: { callee: Node; scope: Scope }[] = []
  const path: Node[] = []
  const fromReact = importsFromReact(program)

  function reactHookOf(call: Node): string | undefined {
    const [first, second, third] = calleePath(call.callee!)
    if (second === undefined) return fromReact.get(first!)
    const isReact = fromReact.has(first!) || /^(_*|import_)react\d*$/i.test(first!)
    return isReact ? (second === 'default' ? third : second) : undefined
  }

  function noteHook(call: Node, scope: Scope, branched: boolean): void {
    const hook = reactHookOf(call)
    if (!(hook ? isHookName(hook) : calleePath(call.callee!).some(isHookName))) return
    const holder = path.findLast((node) => node !== call && !isCast(node))!
    const results =
      (holder.type === 'VariableDeclarator' && holder.id!.elements?.map((id) => id?.name ?? null)) || []
    const states = hook ? callOfReactHook(hook, results) : 'unknown'
    scope.hooks.push(branched && states.length ? 'unknown' : states)
    const [state, setter] = results
    if (state && setter && /^use(State|Reducer|Optimistic)$/.test(hook ?? ''))
      scope.setters.set(setter, state)
  }

  function visit(node: Node, outer: Scope, branched: boolean): void {
    path.push(node)
    let scope = outer
    if (DECLARES.test(node.type)) outer.names.push(...namesIn(node.id ?? node.param))
    if (isFunction(node) || isClass(node)) {
      scope = { outer, hooks: [], names: (node.params ?? []).flatMap(namesIn), setters: new Map() }
      // A class is one component, whichever of its methods a position lies in.
      if (!node.type.startsWith('Class') || isClass(node)) definitions.push(define(path, file, scope.hooks))
    }
    const inBranch = scope === outer && (branched || BRANCH.test(node.type))
    for (const child of childrenOf(node).sort((a, b) => a.start - b.start)) visit(child, scope, inBranch)
    if (isCall(node)) {
      noteHook(node, scope, branched)
      if (node.callee!.type === 'Identifier') calls.push({ callee: node.callee!, scope })
    }
    path.pop()
  }
  visit(program, { outer: undefined, hooks: [], names: [], setters: new Map() }, false)

  const setterCalls = calls.flatMap(({ callee: { name, start, end }, scope }) => {
    const state = stateOf(name!, scope)
    return state ? { start, end, state } : []
  })
  return { program: packageOf(file) ? undefined : program, definitions, setterCalls }
}
