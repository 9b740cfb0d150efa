// The resolver of an embedded panel. A page's CSP may forbid a worker, and logs an error when one is tried, so the
// work is done on the app's thread, in short slices, until a file is large enough to be worth the try.
import { createResolver, type Resolver } from '../../bridge/analysis/places/resolver.ts'
import type { Evidence, MapFile, Pause } from '../../bridge/analysis/places/types.ts'
import type { Load, LoadedFile } from '../../bridge/protocol/script-files.ts'
import { resolverInWorker, type RunningResolver } from './worker-resolver.ts'

const SLICE_MS = 8
const LARGE_FILE = 5_000_000
const never = (): Promise<never> => new Promise(() => {})

function pauseBetweenSlices(isOver: () => boolean): Pause {
  let since = performance.now()
  return async () => {
    if (performance.now() - since < SLICE_MS) return
    await new Promise((later) => setTimeout(later))
    if (isOver()) await never()
    since = performance.now()
  }
}

async function startWorker(load: Load | undefined): Promise<RunningResolver> {
  const { default: InlineWorker } = await import('./worker.ts?worker&inline')
  return resolverInWorker(new InlineWorker(), load)
}

export function resolverInPage(load: Load | undefined, start = startWorker): RunningResolver {
  /** What the worker will ask for again. */
  const loaded = new Map<string, Promise<LoadedFile>>()
  const watchedMaps = new Map<MapFile, MapFile>()
  let attempt: Promise<RunningResolver | undefined> | undefined
  let worker: RunningResolver | undefined
  let closed = false
  /** The calls that wait for the page's own resolver, and go to the worker if that takes over. */
  const waiting = new Set<(resolver: Resolver) => void>()

  function loadForWorker(...[address, kind]: Parameters<Load>): Promise<LoadedFile> {
    const file = loaded.get(address) ?? load!(address, kind)
    loaded.delete(address)
    return file
  }

  async function handOverIfLarge({ length }: string): Promise<void> {
    if (length < LARGE_FILE) return
    attempt ??= start(load && loadForWorker).then(
      (started) => {
        worker = started
        local = undefined
        if (closed) started.close()
        for (const run of waiting) run(started)
        return started
      },
      () => undefined,
    )
    if (await attempt) await never()
    loaded.clear()
  }

  async function loadForPage(...[address, kind]: Parameters<Load>): Promise<LoadedFile> {
    if (worker) return never()
    const loading = load!(address, kind)
    loaded.set(address, loading)
    await handOverIfLarge((await loading).text)
    return loading
  }

  function watched(file: MapFile): MapFile {
    const read = (): Promise<string> => file.read().then((text) => handOverIfLarge(text).then(() => text))
    if (!watchedMaps.has(file)) watchedMaps.set(file, { name: file.name, read })
    return watchedMaps.get(file)!
  }

  let local: Resolver | undefined = createResolver({
    load: load && loadForPage,
    pause: pauseBetweenSlices(() => closed || !!worker),
  })

  function run<Result>(job: (resolver: Resolver) => Promise<Result>): Promise<Result> {
    if (worker) return job(worker)
    return new Promise((resolve, reject) => {
      const runOn = (resolver: Resolver): void =>
        void job(resolver)
          .then(resolve, reject)
          .finally(() => waiting.delete(runOn))
      waiting.add(runOn)
      runOn(local!)
    })
  }

  const evidenceFor = (resolver: Resolver, evidence: Evidence = {}): Evidence =>
    resolver === worker ? evidence : { ...evidence, maps: evidence.maps?.map(watched) }

  return {
    resolve: (rawPlaces, evidence) =>
      run((resolver) => resolver.resolve(rawPlaces, evidenceFor(resolver, evidence))),
    frames: (stack, evidence) => run((resolver) => resolver.frames(stack, evidenceFor(resolver, evidence))),
    excerpt: (place) => run((resolver) => resolver.excerpt(place)),
    close() {
      closed = true
      worker?.close()
    },
  }
}
