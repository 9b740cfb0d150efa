import { CAUSE_PATHS } from '../../../protocol/renders.ts'
import type { Agent } from '../../agent/types.ts'
import { wasDeferred } from '../../react/fiber.ts'
import { likeness } from '../../values/likeness.ts'
import { isObject, isPlain, isReactElement, ownValue, unwrap } from '../../values/read.ts'
import type { FoundCause, Input } from '../explanation.ts'
import type { SeenRender } from '../seen-render.ts'
import { asksItself } from '../update-lines.ts'
import type { ContextLog } from './context-log.ts'
import type { KeptRender } from './kept-commit.ts'
import type { Ranking } from './ranking.ts'

/** Keys of one value that are compared. */
const MOST_KEYS = 200

interface Changes {
  readonly keys: string[]
  readonly onlyFlags: boolean
}

const isFlag = (before: unknown, after: unknown): boolean =>
  typeof before === 'boolean' && typeof after === 'boolean'

function compareKeys(before: unknown, after: unknown, agent: Agent): Changes {
  const isRecord = (value: unknown): value is object =>
    isObject(value) && isPlain(value) && !isReactElement(value)
  const areLists = Array.isArray(before) && Array.isArray(after)
  const keys =
    (isRecord(before) && isRecord(after)) || areLists
      ? [...new Set([...Object.keys(after), ...Object.keys(before)])]
      : []
  if (!keys.length || keys.length > MOST_KEYS)
    return { keys: likeness(before, after) ? [] : [''], onlyFlags: isFlag(before, after) }
  const pairOf = (key: string) => [ownValue(before as object, key), ownValue(after as object, key)] as const
  const changed = keys.filter((key) => !likeness(...pairOf(key)))
  const isNamed = !areLists && !agent.hidesAt(after, [])
  return {
    keys: isNamed ? changed.slice(0, CAUSE_PATHS) : changed.length ? [''] : [],
    onlyFlags: changed.length > 0 && changed.every((key) => isFlag(...pairOf(key))),
  }
}

function isBehind(cause: FoundCause, { kind, name, storeCauses }: Input): boolean {
  if (cause.kind === 'store')
    return kind === 'store' && !!storeCauses?.some(({ store }) => store === cause.store)
  if (cause.kind === 'state')
    return kind === 'state' && (name === `state ${cause.hook + 1}` || name === 'pending')
  return kind === cause.kind && (cause.kind !== 'context' || name === cause.name)
}

export const isWake = ({ causes }: SeenRender): boolean =>
  causes.some((cause) => asksItself(cause) || cause.kind === 'context')

/** Adds to the renders of one commit that woke by themselves: by which hook, and what in its value changed. */
export class WakeFacts {
  /** A context's value reaches many components. */
  private readonly known = new Map<unknown, { before: unknown; changes: Changes }>()

  constructor(
    private readonly agent: Agent,
    private readonly ranking: Ranking,
    private readonly contexts: ContextLog,
  ) {}

  private changesOf({ before, after }: Input): Changes {
    const known = this.known.get(after)
    if (known && Object.is(known.before, before)) return known.changes
    const changes = compareKeys(unwrap(before), unwrap(after), this.agent)
    this.known.set(after, { before, changes })
    return changes
  }

  private compare(inputs: readonly Input[], ofProps: boolean): Changes | undefined {
    try {
      if (ofProps)
        return {
          keys: inputs.flatMap(({ name, before, after }) => (likeness(before, after) ? [] : name)),
          onlyFlags: false,
        }
      const all = inputs.map((input) => this.changesOf(input))
      return all.length === 1
        ? all[0]
        : { keys: all.flatMap(({ keys }) => keys), onlyFlags: all.every(({ onlyFlags }) => onlyFlags) }
    } catch {
      // A Proxy may throw at any look.
    }
  }

  add(render: SeenRender, kept: KeptRender): void {
    const { fiber, causes, inputs, verdict, closed, tracked, unjudged } = render
    if (fiber!.alternate && wasDeferred(fiber!, fiber!.alternate)) kept.deferred = true
    // Two contexts with no names can have one label.
    const contexts = inputs.filter(({ kind }) => kind === 'context')
    causes.forEach((cause, at) => {
      const row = kept.causes[at]!
      const behind =
        cause.kind === 'context' ? contexts.splice(0, 1) : inputs.filter((input) => isBehind(cause, input))
      const { provider } = behind[0] ?? {}
      if (provider) {
        row.provider = render.renderAround(provider)?.position
        row.context = this.contexts.idOf(provider, render)
      }
      const indexes = behind.flatMap(({ hookIndex }) => hookIndex ?? [])
      if (indexes.length) this.ranking.nameHooks(render, (row.hookIndexes = indexes))
      if (!behind.length || closed || tracked || unjudged) return
      const changes =
        verdict.sameInputs === undefined ? this.compare(behind, cause.kind === 'props') : undefined
      // A store's paths are in the cause already, under the rules on them.
      row.changes =
        verdict.sameInputs !== undefined
          ? []
          : cause.kind === 'store'
            ? changes?.keys.slice(0, 1).map(() => '')
            : changes?.keys
      if (changes?.onlyFlags) row.onlyFlags = true
    })
  }
}
