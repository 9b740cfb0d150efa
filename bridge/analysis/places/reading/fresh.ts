// Where a value is made that is new each time.
import type { Fresh } from '../../../protocol/source.ts'
import { calleePath, isCall, isFunction, isHookName, walkSyntax, withoutCasts, type Node } from '../syntax.ts'
import type { SourceFunction } from './functions.ts'

const LITERAL = /^((Object|Array|New)Expression|JSX(Element|Fragment)|RegExpLiteral)$/
const COPIES =
  /^(map|flatMap|filter|slice|concat|split|toSorted|toReversed|bind|keys|values|entries|from|fromEntries)$/
/** These give back the array that they are called on. */
const IN_PLACE = /^(sort|reverse)$/
/** Names and calls that are followed, which also ends a circle of them. */
const MOST_STEPS = 6

/** What a function returns, without what the functions inside it do. */
export function resultsOf({ node }: SourceFunction): Node[] {
  const body = node.body as Node
  if (body.type !== 'BlockStatement') return [withoutCasts(body)]
  const results: Node[] = []
  walkSyntax(body, (inner) => {
    if (inner.type === 'ReturnStatement' && inner.argument) results.push(withoutCasts(inner.argument))
    return !isFunction(inner)
  })
  return results
}

function firstFresh(nodes: readonly (Node | undefined)[], owner: SourceFunction, steps: number) {
  for (const node of nodes) {
    const fresh = node && freshIn(node, owner, steps)
    if (fresh) return fresh
  }
}

/** `part` is the key or the position by which a variable takes only a part of the result. */
function freshInCall(call: Node, owner: SourceFunction, steps: number, part?: string): Fresh | undefined {
  const [name, method] = calleePath(call.callee!)
  const callee = method === undefined && name && owner.app.named(name, owner.source)
  if (!callee) return
  const results = resultsOf(callee).map((result) => (part === undefined ? result : partOf(result, part)))
  const fresh = firstFresh(results, callee, steps - 1)
  return fresh && { ...fresh, returnedBy: fresh.returnedBy ?? name }
}

function partOf({ properties, elements }: Node, part: string): Node | undefined {
  return (properties?.find(({ key }) => key?.name === part)?.value as Node) ?? elements?.[+part] ?? undefined
}

function freshInVariable(identifier: Node, owner: SourceFunction, steps: number): Fresh | undefined {
  const { node, value, name } = owner.declarationOf(identifier) ?? {}
  if (!value) return
  const { type, properties, elements } = node!.id!
  if (type !== 'Identifier') {
    const key = properties?.find((property) => (property.value as Node | undefined)?.name === name)?.key?.name
    const part = key ?? elements?.findIndex((element) => element?.name === name)
    return part !== undefined && isCall(value) ? freshInCall(value, owner, steps, `${part}`) : undefined
  }
  const fresh = freshIn(value, owner, steps - 1)
  if (!fresh || fresh.variable || fresh.returnedBy) return fresh
  return { ...fresh, place: owner.placeOf(node!.id!), variable: name }
}

/** Nothing if the expression may keep its identity, or the source does not say. */
export function freshIn(given: Node, owner: SourceFunction, steps = MOST_STEPS): Fresh | undefined {
  const node = withoutCasts(given)
  const here = (): Fresh => ({
    place: owner.placeOf(node),
    isFunction: isFunction(node),
    uses: owner.usesOf(node),
  })
  if (LITERAL.test(node.type) || isFunction(node)) return here()
  if (steps <= 0) return
  if (node.type === 'Identifier') return freshInVariable(node, owner, steps)
  if (node.type === 'ConditionalExpression')
    return firstFresh([node.consequent, node.alternate], owner, steps)
  if (node.type === 'LogicalExpression') return firstFresh([node.right, node.left], owner, steps)
  if (!isCall(node)) return
  const path = calleePath(node.callee!)
  const last = path.at(-1)!
  if (path.length > 1 && IN_PLACE.test(last)) return freshIn(node.callee!.object!, owner, steps)
  if (path.length > 1 && COPIES.test(last)) return here()
  const fresh = freshInCall(node, owner, steps)
  // Only a hook can keep what it makes. For any other function, its caller has to.
  return fresh && !isHookName(last) && owner.canCallHooks
    ? { ...here(), isFunction: fresh.isFunction }
    : fresh
}
