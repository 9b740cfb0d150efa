import { startsWith, type Keys } from '../../../library/probe/data.ts'
import type { Read, StorePart } from '../../../library/probe/types.ts'
import { SEARCH_HITS, SEARCH_VALUES } from '../../protocol/limits.ts'
import type { Output } from '../../protocol/topics.ts'
import { describe } from '../values/describe.ts'
import { isObject, unwrap } from '../values/read.ts'
import { REDACTED } from '../values/encoder.ts'
import type { Context } from './context.ts'
import { resolveKeys } from './key-paths.ts'
import { allSubscriptions } from './subscriptions.ts'
import type { Entry } from './timeline-entry.ts'
import type { Timeline } from './timeline.ts'
import type { StatePath } from '../values/redaction.ts'

type Hit = Output<'search'>['hits'][number]

/** A value on the way down. `step` is its key as a panel can send it back. */
interface Node {
  value: unknown
  hidden?: boolean
  parent?: Node
  key?: unknown
  step?: Hit['keys'][number]
}

const trail = (node: Node): Node[] => {
  const nodes: Node[] = []
  for (; node.parent; node = node.parent) nodes.push(node)
  return nodes.reverse()
}

/** Finds text in the states and the log, and the writers and readers of a path. It sees only what a panel may. */
export function serveSearch(context: Context, timeline: Timeline): void {
  const { redaction, encoder } = context
  const { secrets } = redaction

  context.command('search', ({ text }) => {
    const wanted = text.trim().toLowerCase()
    const isPath = /[.[]/.test(wanted)
    const hits: Hit[] = []
    let left = SEARCH_VALUES
    if (!wanted) return { hits, entries: [], complete: true }

    const has = (candidate: string): boolean =>
      candidate.toLowerCase().includes(wanted) && secrets.mask(candidate).toLowerCase().includes(wanted)

    /** Calls `found` for each match at or below a value, nearest first, until it returns true. */
    function scan(root: unknown, place: StatePath, found: (node: Node) => boolean): boolean {
      redaction.learn(root, place)
      const seen = new Set<unknown>()
      const queue: Node[] = [{ value: unwrap(root), hidden: context.hides(place) }]
      for (const node of queue) {
        const { value, key } = node
        const what =
          node.hidden || redaction.hidesValue(value) || seen.has(value) ? undefined : describe(value)
        const name = isObject(key) || key === undefined ? '' : String(key)
        const matches =
          (typeof key !== 'number' && has(name)) ||
          has(value === null && what ? 'null' : (what?.text ?? '')) ||
          (isPath &&
            name &&
            wanted.replace(/"?]$/, '').endsWith(name.toLowerCase()) &&
            has(pathOf(node, place)))
        if (matches && found(node)) return true
        if (!what || !('size' in what)) continue
        seen.add(value)
        try {
          what.children(0, left).forEach(([key, child], at) => {
            const isPlain =
              typeof key === 'string' ? secrets.mask(key) === key : Number.isFinite(key) && !secrets.has(key)
            const step = isPlain && what.type !== 'set' ? (key as string | number) : { at }
            queue.push({
              value: child,
              hidden: redaction.hidesChild(value as object, key),
              parent: node,
              key,
              step,
            })
            left--
          })
        } catch {
          // An unreadable object has nothing to find.
        }
      }
      return false
    }

    const keysOf = (node: Node): Keys => trail(node).map(({ key }) => key)
    const pathOf = (node: Node, { store }: StatePath): string =>
      encoder.path([(store as StorePart | undefined)?.name ?? '', ...keysOf(node)])

    const full = context.parts('store').some((store) =>
      scan(store.state(), { store, path: [] }, (node) => {
        const path = keysOf(node)
        const value = node.hidden ? REDACTED : encoder.encode(node.value, { store, path })
        const keys = trail(node).map(({ step }) => step!)
        return (
          hits.push({ store: context.idOf(store), path: encoder.path(path, store), keys, value }) >=
          SEARCH_HITS
        )
      }),
    )
    const stateSearched = left > 0
    left = SEARCH_VALUES

    function mentions(entry: Entry): boolean {
      const { source, action } = timeline.headingOf(entry)
      const { store } = entry
      const holds = (value: unknown, place: StatePath): boolean => scan(value, place, () => true)
      return (
        has(`${source}.${action}`) ||
        timeline.pathsOf(entry).some((path) => has(`${source}.${encoder.path(path, store)}`)) ||
        timeline.argumentsOf(entry).some(([arg, place]) => holds(arg, place)) ||
        timeline.patchesOf(entry).some((patch) => {
          redaction.learnPatch(patch, store)
          const place = { store, path: patch.path }
          if (patch.op === 'splice') {
            return !context.hides(place) && [patch.removed, patch.added].some((items) => holds(items, {}))
          }
          return (
            (patch.op === 'set' && holds(patch.value, place)) ||
            (patch.previous !== undefined && holds(patch.previous, place))
          )
        })
      )
    }

    const entries = timeline.log.items.filter(mentions).map(({ id }) => id)
    return { hits, entries, complete: !full && stateSearched && left > 0 }
  })

  context.command('trace', ({ store: id, path: steps }) => {
    const store = context.storeOf(id)
    const path = resolveKeys(store.state(), steps)
    const meets = (other: Keys): boolean => startsWith(path, other) || startsWith(other, path)
    // A splice moves the elements from its index on, and leaves those before it alone.
    const wrote = (entry: Entry): boolean =>
      timeline.patchesOf(entry).some((patch) => {
        const index = Number(path[patch.path.length])
        return meets(patch.path) && !(patch.op === 'splice' && index < patch.index)
      })
    const reaches = (reads: Read[], seen = new Set<unknown>()): boolean =>
      reads.some((read) => {
        if ('store' in read)
          return read.store === store && (read.keysOnly ? startsWith(read.path, path) : meets(read.path))
        return !seen.has(read.computed) && reaches(read.computed.reads(), seen.add(read.computed))
      })
    return {
      writers: timeline.log.items
        .filter((entry) => entry.event && entry.store === store && wrote(entry))
        .map(({ id }) => id),
      readers: [...allSubscriptions(context)].filter((reader) => reaches(reader.reads())).map(context.idOf),
    }
  })
}
