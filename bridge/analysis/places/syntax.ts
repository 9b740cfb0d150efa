import { parse, type ParserPlugin } from '@babel/parser'

/** A node of Babel's syntax tree, with the fields that are read here. */
export interface Node {
  type: string
  start: number
  end: number
  name?: string
  computed?: boolean
  id?: Node | null
  init?: Node | null
  key?: Node
  left?: Node
  callee?: Node
  object?: Node
  property?: Node
  expression?: Node
  argument?: Node
  value?: unknown
  param?: Node | null
  source?: Node
  local?: Node
  imported?: Node
  params?: Node[]
  arguments?: Node[]
  elements?: (Node | null)[]
  properties?: Node[]
  expressions?: Node[]
  specifiers?: Node[]
  declarations?: Node[]
  body?: Node | Node[]
  right?: Node
  consequent?: Node
  alternate?: Node
  openingElement?: Node
  attributes?: Node[]
  children?: Node[]
}

export const isFunction = ({ type }: Node): boolean =>
  /^(Function(Decl|Expr)|ArrowFunction)|Method$/.test(type)
export const isClass = ({ type }: Node): boolean => /^Class(Decl|Expr)/.test(type)
export const isCall = ({ type }: Node): boolean => type.endsWith('CallExpression')
/** A cast, or the like, which leaves its value as it is. */
export const isCast = ({ type }: Node): boolean =>
  /^(TS(As|Satisfies|NonNull|Instantiation)|TypeCast)Expression$|^TSTypeAssertion$/.test(type)

/** Nothing if it is not JavaScript or TypeScript. */
export function parseSource(content: string, file: string): Node | undefined {
  const language: ParserPlugin[] = /\.[cm]?ts$/.test(file)
    ? ['typescript']
    : ['jsx', file.endsWith('.tsx') ? 'typescript' : 'flow']
  try {
    return parse(content, {
      sourceType: 'module',
      errorRecovery: true,
      attachComment: false,
      plugins: [...language, 'decorators-legacy'],
    }).program as unknown as Node
  } catch {
    return undefined
  }
}

const isNode = (value: unknown): value is Node => typeof (value as Node | null)?.type === 'string'

export const childrenOf = (node: Node): Node[] => Object.values(node).flat().filter(isNode)

/** Visits a node and all under it in the order of the source, but nothing under one for which `visit` gives `false`. */
export function walkSyntax(top: Node, visit: (node: Node, parents: readonly Node[]) => boolean | void): void {
  const parents: Node[] = []
  function enter(node: Node): void {
    if (visit(node, parents) === false) return
    parents.push(node)
    for (const child of childrenOf(node).sort((a, b) => a.start - b.start)) enter(child)
    parents.pop()
  }
  enter(top)
}

export const withoutCasts = (node: Node): Node =>
  isCast(node) || node.type === 'JSXExpressionContainer' ? withoutCasts(node.expression!) : node

export const contains = (outer: Node, inner: Node): boolean =>
  outer.start <= inner.start && inner.end <= outer.end

export const isHookName = (name: string): boolean => /^use($|[A-Z\d])/.test(name)

/** The names that a parameter or the left side of a declaration brings in. */
export function namesIn(pattern: Node | null | undefined): string[] {
  if (!pattern) return []
  if (pattern.type === 'Identifier') return [pattern.name!]
  const { elements, properties, left, argument, value } = pattern
  return (elements ?? properties ?? [left ?? argument ?? (value as Node)]).flatMap(namesIn)
}

/** What is called, as `['React', 'useState']`. A part that is no plain name is empty. */
export function calleePath(node: Node): string[] {
  if (node.type === 'Identifier') return [node.name!]
  if (isCast(node)) return calleePath(node.expression!)
  // A compiler writes `(0, react.useState)(…)`.
  if (node.expressions && node.type === 'SequenceExpression') return calleePath(node.expressions.at(-1)!)
  return node.object ? [...calleePath(node.object), (!node.computed && node.property!.name) || ''] : ['']
}
