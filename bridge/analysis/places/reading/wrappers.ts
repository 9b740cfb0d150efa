// Higher-order components, whose own subscriptions are configured in the app's code.
import type { Wrapper } from '../../../protocol/source.ts'
import { calleePath, isCall, isFunction, walkSyntax, withoutCasts, type Node } from '../syntax.ts'
import { freshIn, resultsOf } from './fresh.ts'
import type { SourceFunction } from './functions.ts'

function describe(call: Node, file: SourceFunction): Wrapper {
  const name = calleePath(call.callee!).at(-1)!
  const given = withoutCasts(call.arguments![0] ?? call)
  const select = isFunction(given)
    ? file.app.of(given, file.source)
    : given.name && file.app.named(given.name, file.source)
  if (!select) return { name, place: file.placeOf(given) }
  // The wrapper compares the result key by key, so only its parts have to stay.
  const fresh = resultsOf(select)
    .flatMap(({ properties = [] }) => properties)
    .map(({ value }) => (value ? freshIn(value as Node, select) : undefined))
    .find(Boolean)
  return { name, place: select.placeOf(select.node), fresh }
}

/** Each `wrap(options)(Name)` in the component's own file, or else in any of the app's. */
export function wrappersOf(name: string, component: SourceFunction): Wrapper[] | undefined {
  const files = component.app.filesWith(`)(${name})`)
  const own = files.filter(({ source }) => source === component.source)
  const wrappers: Wrapper[] = []
  for (const file of own.length ? own : files) {
    walkSyntax(file.node, (node) => {
      if (isCall(node) && isCall(node.callee!) && node.arguments![0]?.name === name)
        wrappers.push(describe(node.callee!, file))
    })
  }
  return wrappers.length ? wrappers : undefined
}
