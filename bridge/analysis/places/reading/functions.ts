// The app's functions, with their variables. They are read, never run.
import type { Place } from '../../../protocol/source.ts'
import { packageOf } from '../files.ts'
import type { Located, Locator } from '../locator.ts'
import type { Definition } from '../outline.ts'
import type { SourceFile } from '../source-file.ts'
import {
  calleePath,
  contains,
  isCall,
  isFunction,
  isHookName,
  namesIn,
  walkSyntax,
  withoutCasts,
  type Node,
} from '../syntax.ts'

/** Code that names one of these runs later on purpose. */
const TIMER = /^(set(Timeout|Interval)|request(AnimationFrame|IdleCallback))$/

export interface Declaration {
  readonly name: string
  /** A declarator, or the declaration of a function or a class. */
  readonly node: Node
  readonly value: Node | undefined
  /** Where the name can be used. */
  readonly block: Node
  /** It lies in a function inside this one. */
  readonly nested: boolean
}

export interface Reference {
  readonly name: string
  readonly node: Node
  readonly parents: readonly Node[]
}

/** Whether an identifier stands for a variable, as against a key or the name in a declaration. */
function isReference(node: Node, parent: Node | undefined): boolean {
  if (node.type === 'JSXIdentifier') {
    const isTag = parent?.type === 'JSXOpeningElement' && /^[A-Z]/.test(node.name!)
    return isTag || parent?.object === node
  }
  if (node.type !== 'Identifier' || !parent || parent.id === node || parent.type.startsWith('TSType'))
    return false
  return !!parent.computed || (parent.property !== node && parent.key !== node)
}

/** One function, or with `node` a program, the top level of a file. */
export class SourceFunction {
  readonly declarations: Declaration[] = []
  readonly references: Reference[] = []
  readonly parameters: string[][]
  /** It draws elements or calls hooks, so it is a component or a hook. */
  canCallHooks = false

  constructor(
    readonly node: Node,
    readonly source: SourceFile,
    readonly app: AppFunctions,
  ) {
    this.parameters = (node.params ?? []).map(namesIn)
    const isFile = node.type === 'Program'
    walkSyntax(node, (inner, parents) => {
      if (inner.type.endsWith('Pattern')) return false
      if (inner !== node && /^(VariableDeclarator|(Function|Class)Declaration)$/.test(inner.type)) {
        const block = parents.findLast(({ type }) => type === 'BlockStatement') ?? node
        const value = inner.type === 'VariableDeclarator' ? inner.init && withoutCasts(inner.init) : inner
        for (const name of namesIn(inner.id))
          this.declarations.push({
            name,
            node: inner,
            value: value ?? undefined,
            block,
            nested: parents.slice(1).some(isFunction),
          })
      }
      if (isFile) return !isFunction(inner)
      this.canCallHooks ||=
        inner.type === 'JSXElement' || (isCall(inner) && calleePath(inner.callee!).some(isHookName))
      if (isReference(inner, parents.at(-1)))
        this.references.push({ name: inner.name!, node: inner, parents: [...parents] })
    })
    const own = new Set([...this.parameters.flat(), ...this.declarations.map(({ name }) => name)])
    this.references = this.references.filter(({ name }) => own.has(name) || TIMER.test(name))
  }

  /** The declaration that a name means where it stands. */
  declarationOf(identifier: Node): Declaration | undefined {
    return this.declarations.findLast(
      ({ name, block }) => name === identifier.name && (block === this.node || contains(block, identifier)),
    )
  }

  referencesIn(node: Node): Reference[] {
    return this.references.filter((reference) => contains(node, reference.node))
  }

  usesOf(...nodes: Node[]): string[] {
    return [...new Set(nodes.flatMap((node) => this.referencesIn(node).map(({ name }) => name)))]
  }

  placeOf({ start }: Pick<Node, 'start'>): Place {
    return this.source.place(this.source.text!.positionOf(start))
  }
}

/** Reads each function once, and follows a name from one file to another. */
export class AppFunctions {
  private readonly known = new WeakMap<Node, SourceFunction>()

  constructor(private readonly sources: ReadonlyMap<string, SourceFile>) {}

  of(node: Node, source: SourceFile): SourceFunction {
    let known = this.known.get(node)
    if (!known) this.known.set(node, (known = new SourceFunction(node, source, this)))
    return known
  }

  /** The top level of each of the app's files that has this text. */
  filesWith(text: string): SourceFunction[] {
    return [...this.sources.values()].flatMap((source) => {
      const isWanted = !source.ignored && !packageOf(source.file) && source.text?.content.includes(text)
      const program = isWanted && source.outline?.program
      return program ? this.of(program, source) : []
    })
  }

  /** The function that a name stands for at the top level of a file, or of the only other file that has one. */
  named(name: string, from: SourceFile): SourceFunction | undefined {
    const declaredIn = (file: SourceFunction) =>
      file.declarations.filter((one) => one.name === name).map(({ value }) => ({ file, value }))
    const own = declaredIn(this.of(from.outline!.program!, from))
    const found = own.length ? own : this.filesWith(name).flatMap(declaredIn)
    const [only] = found
    if (found.length === 1 && only!.value && isFunction(only!.value))
      return this.of(only!.value, only!.file.source)
  }
}

const byLocator = new WeakMap<Locator, AppFunctions>()

export function functionsOf(locator: Locator): AppFunctions {
  if (!byLocator.has(locator)) byLocator.set(locator, new AppFunctions(locator.sources))
  return byLocator.get(locator)!
}

/** The outermost comes first. */
export function definitionsAround({ source, place }: Located): Definition[] {
  const at = source?.text?.offsetOf(place) ?? -1
  return source?.outline?.definitions.filter(({ start, end }) => start <= at && at < end) ?? []
}
