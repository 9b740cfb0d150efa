import { mayHoldTrackers } from '../../react/app-values.ts'
import { appRoots, inPanel, onCommit } from '../../react/commits.ts'
import { contextOf, fits, type Fiber } from '../../react/fiber.ts'
import { usesStorelens } from '../../react/hooks.ts'
import { nameOf } from '../../react/names.ts'
import { providedValue, providersUnder, visitCommittedProviders, writerOf } from '../../react/providers.ts'
import { rawPlacesOf } from '../../capture/log/raw-places.ts'
import { providedStore } from '../../stores/finder/finder.ts'
import { createProbe } from '../../stores/foreign/own-probe.ts'
import { createContextStore, type ContextStore } from '../../stores/libraries/react-context/context-store.ts'
import { quietly } from '../quietly.ts'
import type { Topic } from '../types.ts'
import { scanAfterCommits, type PacedScan } from './paced-scan.ts'

const MOST_PROVIDERS = 200
/** A list may have a provider in each row. */
const MOST_OF_ONE_COMPONENT = 10

interface Followed {
  readonly store: ContextStore
  /** The raw place of the component that provides it. */
  readonly source: number | undefined
}

/** Lists context providers as stores. It does nothing until a panel asks for them. */
export const reportContexts: Topic = (agent) => {
  const registry = createProbe()
  /** By either of the provider's two fibers. */
  const followed = new Map<Fiber, Followed>()
  let skipped = new Set<number | undefined>()
  let scans: PacedScan | undefined
  let stopCommits: (() => void) | undefined

  const keyOf = (fiber: Fiber): Fiber =>
    fiber.alternate && followed.has(fiber.alternate) ? fiber.alternate : fiber

  /** In a production build that did not opt in, what may have come from a Storelens store stays in the page. */
  function isClosed(provider: Fiber): boolean {
    if (agent.parts('store').some(({ library }) => library === undefined)) return false
    for (let fiber = provider.return; fiber; fiber = fiber.return) if (usesStorelens(fiber)) return true
    return false
  }

  function follow(provider: Fiber, isTracked: (fiber: Fiber) => boolean): void {
    if (followed.size >= MOST_PROVIDERS) return
    const writer = writerOf(provider) ?? undefined
    const source = writer && rawPlacesOf(agent).ofComponent(nameOf(writer), writer)
    if (skipped.has(source)) return
    const alike = [...followed.values()].filter((other) => other.source === source)
    if (alike.length >= MOST_OF_ONE_COMPONENT || providedStore(provider)) return
    if (isTracked(provider) || isClosed(provider)) return
    const title = contextOf(provider).displayName || (writer ? nameOf(writer).label : 'Context')
    followed.set(provider, {
      source,
      store: createContextStore(title, writer, providedValue(provider), registry),
    })
  }

  function unfollow(fiber: Fiber): void {
    followed.get(fiber)!.store.dispose()
    followed.delete(fiber)
  }

  function scan(): void {
    const providers = appRoots().flatMap(({ current }) => (fits(current) ? [...providersUnder(current)] : []))
    const mounted = new Set(providers.map(([provider]) => keyOf(provider)))
    for (const fiber of followed.keys()) if (!mounted.has(fiber)) unfollow(fiber)
    const isTracked = mayHoldTrackers()
    for (const [provider, readers] of providers) {
      if (!followed.has(keyOf(provider))) quietly(() => follow(provider, isTracked))
      followed.get(keyOf(provider))?.store.setReaders(readers)
    }
  }

  function start(): void {
    stopCommits = onCommit((root, finished) => {
      if (inPanel(root.containerInfo) || !fits(finished)) return
      visitCommittedProviders(finished, (provider) =>
        followed.get(keyOf(provider))?.store.setValue(providedValue(provider)),
      )
    })
    scans = scanAfterCommits(scan)
  }

  function stop(): void {
    scans?.stop()
    stopCommits?.()
    scans = stopCommits = undefined
    for (const fiber of followed.keys()) unfollow(fiber)
  }

  agent.follow(registry)
  agent.whileConnected(() => stop)
  agent.command('contexts.follow', ({ on, skip = [] }) => {
    skipped = new Set(skip)
    for (const [fiber, { source, store }] of followed) {
      if (!skipped.has(source)) continue
      agent.dropEntriesOf(store.part)
      unfollow(fiber)
    }
    if (!on) stop()
    else if (scans) scan()
    else start()
  })
}
