import type { StorePart } from '../../../library/probe/types.ts'
import { PAGE_ENTRIES } from '../../protocol/limits.ts'
import type { Context } from './context.ts'
import type { ForeignChange } from '../stores/foreign/foreign-change.ts'
import { keepChange } from '../stores/kept-change.ts'
import { weighChange } from '../stores/weigh-change.ts'
import { OpenCalls } from './open-calls.ts'
import { titleOf } from './stores.ts'
import { Call, Entry } from './timeline-entry.ts'
import type { Agent, Log, Note, RowBody } from './types.ts'
import type { Keys, Patch } from '../../../library/probe/data.ts'
import type { StatePath } from '../values/redaction.ts'
import { weigh, weighArguments } from '../values/weigh.ts'
import { CallStack } from '../react/call-stack.ts'
import { childrenOf } from '../values/describe.ts'

const ROW_ARGUMENTS = 20
const ROW_PATCHES = 10
const ROW_PATHS = 50
const STACK_CHARACTERS = 6000

export interface Timeline extends Pick<Agent, 'note' | 'entryOf'> {
  readonly log: Log<Entry>
  /** Throws for an entry that has left the log. */
  entry(id: number): Entry
  patchesOf(entry: Entry): readonly Patch[]
  pathsOf(entry: Entry): readonly Keys[]
  headingOf(entry: Entry): Pick<Note, 'source' | 'action' | 'args'>
  argumentsOf(entry: Entry): [value: unknown, place: StatePath][]
  showPendingCalls(): void
  /** Whether each action's call stack is kept. */
  stacks: boolean
}

/** Without the frames of the extension, which are no part of the app's story. */
const captureStack = (): string => new CallStack().text.replace(/^(Error|.*-extension:\/\/.*)(\n|$)/gm, '')

const FRAME = /^(\s+at .*|\S*@.*:\d+:\d+)$/gm

/** An error's stack without its message, which is the app's text. */
function framesOf(error: unknown): string {
  const stack = childrenOf(error, 1).find(([key]) => key === 'stack')?.[1]
  return (typeof stack === 'string' && stack.match(FRAME)?.join('\n')) || ''
}

function weighEntry({ event, note, call }: Entry, look: boolean): number {
  if (event) return weighChange(event.change, look)
  return weighArguments((note ?? call!).args, look) + weigh(note?.patches, look)
}

/** Logs the actions and changes of all stores, by reference. */
export function recordTimeline(context: Context): Timeline {
  const { encoder, redaction, on, nextId, now, clock } = context
  const log = context.log('timeline', toRow, weighEntry)
  const calls = new OpenCalls<Call>()
  let awaitingMicrotask = false

  const patchesOf = ({ event, note }: Entry): readonly Patch[] => (event ?? note)?.patches ?? []
  const pathsOf = (entry: Entry): readonly Keys[] =>
    entry.event?.paths ?? patchesOf(entry).map((patch) => patch.path)

  function headingOf({ note, event, call, store }: Entry): Pick<Note, 'source' | 'action' | 'args'> {
    const { action, args } = note ?? event?.change ?? call!
    return { source: note?.source ?? store!.name, action, args }
  }

  /** The arguments of `set`, or a Redux action, spell out the write; another action's may be the written value. */
  function argumentsOf(entry: Entry): [value: unknown, place: StatePath][] {
    const { store, call } = entry
    const { source, action, args } = headingOf(entry)
    const hidden = redaction.hasRules()
      ? patchesOf(entry).filter(({ path }) => context.hides({ store, path }))
      : []
    return args.slice(0, ROW_ARGUMENTS).map((arg) => {
      const patch = hidden.find((patch) => !call || (patch.op === 'set' && patch.value === arg))
      return patch ? [undefined, { store, path: patch.path }] : [arg, { store: source, action }]
    })
  }

  function toRow(entry: Entry): RowBody<'timeline'> {
    const { store, event, call, note } = entry
    const { source, action } = headingOf(entry)
    const patches = patchesOf(entry)
    const stack = (event?.change as ForeignChange | undefined)?.stack ?? entry.stack ?? call?.stack
    return {
      time: entry.time,
      kind: note?.kind ?? (event ? 'change' : 'call'),
      store: store && context.idOf(store),
      source: encoder.text(store && !note ? titleOf(store) : source),
      action: encoder.text(action),
      args: argumentsOf(entry).map(([arg, place]) => encoder.encode(arg, place)),
      callId: (event?.change ?? call)?.callId,
      origin: note?.origin ? encoder.text(note.origin) : event?.change.origin,
      paths: [
        ...new Set(
          pathsOf(entry)
            .slice(0, ROW_PATHS)
            .map((keys) => encoder.path(keys, store)),
        ),
      ],
      patches: patches.slice(0, ROW_PATCHES).map((patch) => encoder.encodePatch(patch, store)),
      patchCount: patches.length,
      status: call?.status,
      duration: call?.duration,
      error: call?.status === 'failed' ? encoder.encode(call.error) : undefined,
      at: call?.status === 'failed' ? context.placeOfCall(framesOf(call.error)) : undefined,
      typedIn: entry.typedIn,
      stack: stack && encoder.stack(stack, STACK_CHARACTERS),
    }
  }

  /** A secret is learnt as it passes, because a copy of it may outlast the entry that names its place. */
  function learn(entry: Entry): void {
    const { source, action, args } = headingOf(entry)
    for (const arg of args) redaction.learn(arg, { store: source, action })
    for (const patch of patchesOf(entry)) redaction.learnPatch(patch, entry.store)
    if (entry.event) redaction.learnPaths(entry.event.change.state, entry.store)
  }
  context.onRules(() => {
    for (const entry of log.items) {
      if (entry.event) redaction.learn(entry.event.change.previous, { store: entry.store, path: [] })
      learn(entry)
    }
  })

  function add(entry: Entry): number {
    if (redaction.hasRules()) learn(entry)
    log.add(entry)
    if (entry.call) entry.call.first ??= entry.id
    const maxAge = entry.store?.maxAge
    if (maxAge && log.items.length > maxAge) dropOlderThan(maxAge, entry.store)
    return entry.id
  }

  function dropOlderThan(maxAge: number, store: StorePart | undefined): void {
    const { items } = log
    for (let at = items.length, kept = 0; at--;) {
      if (items[at]!.store === store && ++kept > maxAge) {
        log.countDropped(1)
        return log.remove(items[at]!)
      }
    }
  }

  function newEntry(store: StorePart | undefined): Entry {
    const entry = new Entry(nextId(), now(), store)
    const event = context.isAsked() ? globalThis.window?.event : undefined
    if (event?.type === 'input' && event.eventPhase) entry.typedIn = context.idOf(event.composedPath()[0]!)
    return entry
  }
  const addCall = (call: Call): number => add(Object.assign(newEntry(call.store), { call }))

  /** A call that is still open a microtask later is asynchronous, and is shown before it has written. */
  function showPendingCalls(): void {
    awaitingMicrotask = false
    for (const call of calls.all()) if (!call.first) addCall(call)
  }

  on('call', (event) => {
    calls.add(new Call(event, clock(), timeline.stacks ? captureStack() : undefined))
    if (!awaitingMicrotask) queueMicrotask(showPendingCalls)
    awaitingMicrotask = true
  })

  on('change', (event) => {
    const { store, change } = event
    if (change.origin === 'travel' || (change as ForeignChange).unlisted) return
    const entry = newEntry(store)
    entry.event = keepChange(event)
    entry.call = calls.get(change.callId, store)
    if (timeline.stacks && !entry.call) entry.stack = captureStack()
    add(entry)
  })

  on('return', (event) => {
    const call = calls.get(event.callId, event.store)
    if (!call) return
    calls.delete(call)
    call.status = event.failed ? 'failed' : 'done'
    call.error = event.error
    call.duration = clock() - call.started
    if (!call.first) addCall(call)
    else if (context.feed.isOpen()) {
      for (let at = log.items.length - 1; at >= 0 && log.items[at]!.id >= call.first; at--) {
        if (log.items[at]!.call === call) log.touch(log.items[at]!)
      }
    }
  })

  context.command('diff', ({ entry: id, offset = 0 }) => {
    const entry = timeline.entry(id)
    const patches = patchesOf(entry).slice(offset, offset + PAGE_ENTRIES)
    return patches.map((patch) => encoder.encodePatch(patch, entry.store))
  })

  const timeline: Timeline = {
    log,
    stacks: false,
    showPendingCalls,
    patchesOf,
    pathsOf,
    headingOf,
    argumentsOf,
    entry(id) {
      const entry = log.items.find((item) => item.id === id)
      if (!entry) throw new Error('storelens: that action has left the log of the page.')
      return entry
    },
    note: (note) => add(Object.assign(newEntry(note.store), { note })),
    entryOf(wanted) {
      if (typeof wanted !== 'number') {
        // Reading the patches of another library's change would compute them.
        const { store, change } = wanted
        const patches = store.library === undefined && wanted.patches
        return log.items.findLast(
          ({ event }) =>
            event?.store === store && (patches ? event.patches === patches : event.change === change),
        )?.id
      }
      const first = log.items.find(({ event, call }) => (event?.change ?? call)?.callId === wanted)
      return first?.id
    },
  }
  return timeline
}
