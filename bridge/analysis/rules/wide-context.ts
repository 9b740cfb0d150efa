import { codeSpan } from '../../protocol/code-spans.ts'
import type { KnownContext } from '../report/contexts.ts'
import { keyOf, type Line } from '../report/cures.ts'
import { givenPlace, lineIn } from '../report/lines.ts'
import { reallyChanged } from '../report/outcomes.ts'
import { countOf, type LoggedRender, type RenderLog } from '../report/renders.ts'
import { eachInSteps } from '../report/steps.ts'
import { changesIn, keysReadBy, otherCallsIn } from '../report/subscriptions.ts'
import { mainCauseOf, type WakeGroup } from '../report/wakes.ts'
import { COSTLY_RENDERS, type Evidence, type Rule } from './rule.ts'
import {
  capitalised,
  codeOfCall,
  codeOfComponent,
  codeOfLine,
  codeOfPlace,
  counted,
  joined,
  listNames,
} from './wording.ts'

const NAMED_READERS = 3

interface Reader {
  readonly group: WakeGroup
  /** Those that changed nothing. */
  readonly wakes: LoggedRender[]
  readonly spared: number
}

/** The provider's value: where it is made, if a variable holds it. */
function lineOfValue({ provider, element, rawElement }: KnownContext, log: RenderLog): Line {
  const value = element?.props.find(({ name }) => name === 'value')
  const [only, second] = value?.uses ?? []
  const held = !value?.fresh && !second && provider?.body?.variables.find(({ name }) => name === only)
  const isMade = held && /\buseMemo$/.test(held.callee ?? '')
  return lineIn(
    provider,
    value?.fresh?.place ?? (isMade ? held : value) ?? givenPlace(log, provider, rawElement),
  )
}

function codeOfReaders(readers: readonly Reader[]): string {
  const named = readers.slice(0, NAMED_READERS).map(({ group: { component, hook } }) => {
    const call = hook && ` (${codeOfCall(hook.via.hook)} at ${codeOfPlace(hook.via.at)})`
    return call ? codeSpan(component.name) + call : codeOfComponent(component)
  })
  return joined(readers.length > named.length ? [...named, `${readers.length - named.length} more`] : named)
}

/** What a reader needs of the keys that changed. */
function needOf(
  { group, wakes }: Reader,
  changes: readonly string[],
): 'none' | 'handlers' | 'part' | 'shown' {
  const read = changes.length ? keysReadBy(group)?.filter((key) => changes.includes(key)) : undefined
  if (read?.length === 0) return 'none'
  const isForHandlers = (key: string): boolean =>
    !!group.component.body?.variables.find(({ name, nested }) => name === key && !nested)?.forHandlers
  if (read?.every(isForHandlers)) return 'handlers'
  return wakes[1]?.commit === wakes[0]!.commit ? 'part' : 'shown'
}

/** One sentence for each kind of reader, the costliest first. */
function remediesFor(readers: readonly Reader[], changes: readonly string[]): string[] {
  const keys = changes.length ? listNames(changes) : 'that value'
  const it = changes.length > 1 ? 'them' : 'it'
  return [...new Set(readers.map((reader) => needOf(reader, changes)))].map((need) => {
    const some = readers.filter((reader) => needOf(reader, changes) === need)
    const names = listNames(some.map(({ group }) => group.component.name))
    const s = some.length > 1 ? '' : 's'
    return {
      none: `move ${keys} into a separate context, and keep the rest of the value with useMemo: ${names} read${s} only the rest`,
      handlers: `put a ref to ${keys} into a context whose value stays: ${names} need${s} ${it} only in handlers`,
      part: `give each ${names} its own part of ${keys} as a prop, or by a store's selector`,
      shown: `in ${names}, move the call and what uses ${keys} into a small component`,
    }[need]
  })
}

function judge(context: KnownContext, groups: readonly WakeGroup[], evidence: Evidence): void {
  const { log, outcomes, credits } = evidence
  const isReal = (wake: LoggedRender): boolean => reallyChanged(mainCauseOf(wake)!) && !credits.isTaken(wake)
  const readers = groups
    .map((group): Reader => {
      const all = group.wakes.filter(isReal)
      const vain = all.filter(outcomes.isVain)
      const reads = keysReadBy(group)?.some((key) => changesIn(vain).includes(key))
      const isFlag = reads !== false && vain.every((wake) => mainCauseOf(wake)!.onlyFlags)
      const wakes = countOf(vain) * 2 > countOf(all) && !isFlag ? vain : []
      return { group, wakes, spared: countOf(credits.sparedWith(wakes)) }
    })
    .filter(({ spared }) => spared)
    .sort((a, b) => b.spared - a.spared)
  const wakes = readers.flatMap((reader) => reader.wakes)
  const inOrder = [...wakes].sort((a, b) => a.commit.id - b.commit.id || a.position - b.position)
  const spared = credits.sparedWith(inOrder)
  if (countOf(spared) < COSTLY_RENDERS) return

  const line = lineOfValue(context, log)
  const [name = 'a context'] = groups[0]!.cause.names
  const changes = changesIn(wakes)
  const all = countOf(groups.flatMap((group) => group.wakes.filter(isReal)))
  const gone = new Set<LoggedRender | undefined>(spared)
  const isDragged = ({ parent }: LoggedRender): boolean =>
    !!parent && !gone.has(parent) && !credits.isTaken(parent)
  const followers = readers.filter(
    (reader) => reader.wakes.filter(isDragged).length * 2 > reader.wakes.length,
  )
  const others = otherCallsIn(readers[0]!.wakes)
  const also = [
    followers.length > 0 &&
      `Wrap ${listNames(followers.map(({ group }) => group.component.name))} in memo too, with stable props, since ${followers.length > 1 ? 'each' : 'it'} also renders with its parent`,
    others && `${codeSpan(readers[0]!.group.component.name)} is also woken by ${others}, which has to go too`,
  ]
  const cure = {
    ...line,
    key: keyOf('wide-context', context.provider?.id, name),
    fault: 'wide-context',
    names: [name, ...changes],
    seen:
      `${codeOfLine(line)} changes ${changes.length ? listNames(changes) : 'the value'} in ${codeSpan(name)}, which wakes ${codeOfReaders(readers)}. ` +
      `${countOf(wakes)} of ${counted(all, 'wake')} changed nothing on the page, and cost ${counted(countOf(spared), 'render')}`,
    remedy: [...remediesFor(readers, changes), ...also]
      .flatMap((text) => (text ? capitalised(text) : []))
      .join('. '),
    unsure: true,
  }
  credits.give(cure, spared, new Set(wakes))
}

export const wideContext: Rule = {
  id: 'wide-context',
  title: 'Context wakes readers for nothing',
  *find(evidence) {
    const byContext = new Map<KnownContext, WakeGroup[]>()
    for (const group of evidence.groups) {
      const { context, from } = group
      if (context?.provider && !context.library && !from && !byContext.get(context)?.push(group))
        byContext.set(context, [group])
    }
    yield* eachInSteps(byContext, ([context, groups]) => judge(context, groups, evidence))
  },
}
