// Follows the samples of a component or an effect down to the line and the function that take its time.
import type { Row } from '../../protocol/topics.ts'
import { isReactPackage } from '../places/files.ts'
import { describeFunction, findCall, type KnownFunction } from '../places/functions.ts'
import type { Locator } from '../places/locator.ts'
import type { Place } from '../places/types.ts'
import type { Sample, SampledCall } from './samples.ts'

type Slowest = Pick<Row<'profile'>, 'line' | 'memoised' | 'slow'>

/** A sample, with the call of the component or the effect that it fell under. */
export interface OwnedSample extends Sample {
  readonly root: SampledCall
}

/** One function under the root, however often the profile has it. */
interface Branch {
  readonly calls: Set<SampledCall>
  readonly callees: Map<string, Branch>
  ms: number
}

/** The share of the whole time that a function or a line needs to be named. */
const MOST = 0.5
/** The sampler counts by line and not by column, which says nothing in a longer line than this. */
const MINIFIED_LINE = 300

export const keyOf = ({ file, line, column }: Place): string => `${file}:${line}:${column}`
export const rounded = (ms: number): number => Math.round(ms * 1000) / 1000

const newBranch = (): Branch => ({ calls: new Set(), callees: new Map(), ms: 0 })

function growTree(samples: readonly OwnedSample[]): Branch {
  const tree = newBranch()
  const weights = new Map<SampledCall, { root: SampledCall; ms: number }>()
  for (const { call, root, ms } of samples) weights.set(call, { root, ms: ms + (weights.get(call)?.ms ?? 0) })
  for (const [innermost, { root, ms }] of weights) {
    const path: SampledCall[] = []
    for (let call = innermost; call !== root; call = call.caller!) path.unshift(call)
    let branch = tree
    for (const call of [root, ...path]) {
      const key = keyOf(call.start)
      if (call !== root) branch = branch.callees.get(key) ?? branch.callees.set(key, newBranch()).get(key)!
      branch.calls.add(call)
      branch.ms += ms
    }
  }
  return tree
}

/** The line of a function on which most of its own samples fell. */
async function busiestLine({ calls }: Branch, { script }: KnownFunction, locator: Locator) {
  const ticksByLine = new Map<number, number>()
  let total = 0
  for (const { line, ticks } of [...calls].flatMap(({ lines }) => lines)) {
    ticksByLine.set(line, ticks + (ticksByLine.get(line) ?? 0))
    total += ticks
  }
  const [line] = [...ticksByLine].find(([, ticks]) => ticks > MOST * total) ?? []
  const text = line && (await script?.text())?.line(line)
  if (!text || text.length > MINIFIED_LINE) return
  const found = await locator.inScript(script!, { line, column: text.search(/\S/) + 1 })
  return found.owner === 'app' ? found.place : undefined
}

const isInside = (inner: KnownFunction, { source, definition }: KnownFunction): boolean =>
  !!inner.definition &&
  !!definition &&
  inner.source === source &&
  definition.start <= inner.definition.start &&
  inner.definition.end <= definition.end

export async function findSlowest(samples: readonly OwnedSample[], locator: Locator): Promise<Slowest> {
  const tree = growTree(samples)
  const path: { branch: Branch; known: KnownFunction; name: string }[] = []
  for (let branch: Branch | undefined = tree; branch;) {
    const [{ start, name }] = [...branch.calls] as [SampledCall]
    path.push({ branch, name, known: await describeFunction(start, locator) })
    branch = [...branch.callees.values()].find(({ ms }) => ms > MOST * tree.ms)
  }

  // The line to change lies in the root or in one of the app's hooks, or in a callback that is written there.
  let holder = path[0]!
  let line: Place | undefined
  let memoised: true | undefined
  let inReact = false
  for (const step of path.slice(1)) {
    const { known, name } = step
    if (isReactPackage(known.library)) {
      inReact = true
      continue
    }
    const isHook = known.owner === 'app' && /^use[A-Z]/.test(known.name ?? '')
    const isCallback = isInside(known, holder.known)
    if (inReact) memoised = true
    if (isHook || isCallback) [holder, line] = [step, isHook ? undefined : known.place]
    else {
      line = findCall(holder.known, [known.name ?? '', name.replace(/.*\./, '')]) ?? line
      break
    }
  }
  const inCallees = [...holder.branch.callees.values()].reduce((sum, { ms }) => sum + ms, 0)
  if (holder.branch.ms - inCallees > MOST * tree.ms)
    line = (await busiestLine(holder.branch, holder.known, locator)) ?? line

  const callees = path.slice(1).filter(({ known }) => !isReactPackage(known.library))
  const slow =
    callees.findLast(({ known }) => known.owner === 'app' && known.name) ??
    callees.find(({ known }) => known.owner === 'library')
  return {
    line: holder.known.owner === 'app' ? line : undefined,
    memoised,
    slow: slow && {
      name: slow.known.name ?? null,
      place: slow.known.place,
      library: slow.known.library,
      ms: rounded(slow.branch.ms),
    },
  }
}
