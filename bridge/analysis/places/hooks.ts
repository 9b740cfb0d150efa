// The line of a hook call. Its stack has our frames, React's, those of any hooks between, the component's, and React's again.
import type { Fresh, HookCall } from '../../protocol/source.ts'
import { isReactPackage } from './files.ts'
import { nowhere, resolutionOf, type Located, type Locator } from './locator.ts'
import { bodyOf } from './reading/body.ts'
import { calleeNameOf, callsIn, type FoundCall } from './reading/calls.ts'
import { freshIn } from './reading/fresh.ts'
import { definitionsAround, functionsOf, type SourceFunction } from './reading/functions.ts'
import { parseStack } from './stack.ts'
import { isHookName, withoutCasts, type Node } from './syntax.ts'
import type { Place, Resolution } from './types.ts'

/** The name that is called at a position, and its first argument if that is a name too. */
const CALL = /^[\w$.\s]*?([\w$]+)\s*(?:<[^()]*>)?\)?\(\s*([\w$.]+)?/
const READS_CONTEXT = /^use(Context)?$/
const LONGEST_NAME = 40

/** One frame of the chain, with the call that its source has there. */
interface Step {
  readonly located: Located
  readonly name: string
  readonly place: Place
  readonly argument?: string
  readonly owner?: SourceFunction
  readonly ownerPlace?: Place
  readonly call?: FoundCall
}

/** From the caller of React's hook out to the component. Empty if the stack was cut before the component. */
async function chainOf(stack: string, locator: Locator): Promise<{ located: Located; callee: string }[]> {
  const chain: { located: Located; callee: string }[] = []
  let inReact = false
  let callee = ''
  for (const frame of parseStack(stack)) {
    const located = await locator.frame(frame)
    if (located.owner === 'unknown') return []
    if (located.library === 'react-dom') {
      if (chain.length) return chain
      inReact = true
    } else if (inReact && located.owner !== 'tooling' && !isReactPackage(located.library))
      chain.push({ located, callee })
    callee = frame.name.split(/[. ]/).at(-1)!
  }
  return []
}

function stepAt(located: Located, callee: string, locator: Locator): Step {
  const { source, place } = located
  const at = source?.text?.offsetOf(place) ?? -1
  const [, name = callee, argument] = CALL.exec(source?.text?.content.slice(at, at + 200) ?? '') ?? []
  const step = { located, name: isHookName(name) || !isHookName(callee) ? name : callee, place, argument }
  const definition = located.owner === 'app' ? definitionsAround(located).at(-1) : undefined
  if (!definition?.node) return step
  const owner = functionsOf(locator).of(definition.node, source!)
  const ownerPlace = owner.placeOf({ start: definition.at })
  const hooks = callsIn(owner).filter((call) => call.name.split('.').some(isHookName))
  const call =
    hooks.findLast(({ node }) => node.start <= at && at <= node.callee!.end) ??
    hooks.findLast(({ node }) => node.start <= at && at < node.end) ??
    // A map that knows only lines points at the start of the statement.
    hooks.find(({ node }) => owner.placeOf(node).line === place.line)
  if (!call) return { ...step, owner, ownerPlace }
  return {
    located,
    owner,
    ownerPlace,
    call,
    name: call.name.split('.').findLast(isHookName)!,
    place: owner.placeOf(calleeNameOf(call.node)),
    argument: call.node.arguments![0] && withoutCasts(call.node.arguments![0]).name,
  }
}

const parameterOf = ({ owner }: Step, node: Node): number =>
  owner!.parameters.findIndex((names) => names.includes(withoutCasts(node).name!))

/** As `useAppSelector`: it hands its argument to a library's hook, so the choice is its caller's. */
function onlyPassesOn(step: Step): boolean {
  const first = step.call?.node.arguments![0]
  const isReturned = !!step.call && /^(ReturnStatement|ArrowFunctionExpression)$/.test(step.call.holder.type)
  return isReturned && !!first && parameterOf(step, first) >= 0
}

/** Follows a parameter out to the argument that the caller gave. */
function freshAlong(node: Node, [step, ...outer]: readonly Step[]): Fresh | undefined {
  const fresh = freshIn(node, step!.owner!)
  const position = parameterOf(step!, node)
  const argument = outer[0]?.call?.node.arguments![position]
  if (fresh || !argument) return fresh
  const key = step!.owner!.node.params![position]!.properties && withoutCasts(node).name
  const given = key ? (argument.properties?.find((one) => one.key?.name === key)?.value as Node) : argument
  return given && freshAlong(given, outer)
}

function dependenciesOf(steps: readonly Step[]): HookCall['dependencies'] {
  const [{ call, owner }] = steps as [Step]
  const list =
    call?.node.arguments!.length === 2 ? withoutCasts(call.node.arguments![1]!).elements : undefined
  return list?.map((entry) => {
    const text = entry ? owner!.source.text!.content.slice(entry.start, entry.end) : ''
    // Anything but a path of names may hold a literal.
    const name = /^[\w$.?!]+$/.test(text) && text.length <= LONGEST_NAME ? text : ''
    return { name, fresh: entry ? freshAlong(entry, steps) : undefined }
  })
}

export async function placeHook(stack: string, locator: Locator): Promise<Resolution> {
  const steps = (await chainOf(stack, locator)).map(({ located, callee }) => stepAt(located, callee, locator))
  const component = steps.at(-1)
  if (!component) return nowhere()
  const firstOwn = steps.findIndex(({ located }) => located.owner === 'app')
  const from = steps[firstOwn - 1]?.located.library ?? null
  let at = firstOwn < 0 ? steps.length - 1 : firstOwn
  while (from && steps[at + 1]?.located.owner === 'app' && onlyPassesOn(steps[at]!)) at++
  const step = steps[at]!
  // MobX's `observer` calls the app's component from one of its own.
  const via = steps.findLast(({ located }) => located.owner === 'app') ?? component
  const caller = definitionsAround(via.located).findLast(({ name = '' }) => name)?.name ?? ''
  return {
    ...resolutionOf(step.located),
    place: step.place,
    body: (step !== via || isHookName(caller)) && step.owner ? bodyOf(step.owner) : undefined,
    hook: {
      name: step.name,
      from: firstOwn < 0 ? step.located.library : from,
      via: { hook: via.name, at: via.place, owner: via.ownerPlace, component: caller },
      inlined: isHookName(caller) ? caller : undefined,
      context: READS_CONTEXT.test(steps[0]!.name) ? steps[0]!.argument?.split('.').at(-1) : undefined,
      dependencies: firstOwn === 0 ? dependenciesOf(steps) : undefined,
    },
  }
}
