import type { Resolver } from '../../bridge/analysis/places/resolver.ts'
import type { Evidence, MapFile, RawPlace, ResolvedPlace } from '../../bridge/analysis/places/types.ts'
import type { Load } from '../../bridge/protocol/script-files.ts'
import { remoteCalls } from '../../bridge/protocol/remote-calls.ts'
import type { StackFrame } from '../../bridge/protocol/stacks.ts'

export interface InWorker {
  start(canLoad: boolean): void
  /** `newMaps` names the map files that the worker has not been told of. */
  resolve(rawPlaces: readonly RawPlace[], evidence: Evidence, newMaps: string[]): Promise<ResolvedPlace[]>
  frames(stack: string, evidence: Evidence, newMaps: string[]): Promise<StackFrame[]>
  excerpt: Resolver['excerpt']
}

export interface InPanel {
  load: Load
  readMap(index: number): Promise<string>
}

export interface RunningResolver extends Resolver {
  close(): void
}

/** Rejects if the worker does not start, as under a CSP that forbids it. */
export async function resolverInWorker(worker: Worker, load: Load | undefined): Promise<RunningResolver> {
  const maps: MapFile[] = []
  const own: Partial<InPanel> = { load, readMap: (index) => maps[index]!.read() }
  const remote = remoteCalls<InWorker>(
    {
      send: (message) => worker.postMessage(message),
      listen: (listener) => worker.addEventListener('message', ({ data }) => listener(data)),
    },
    own,
  )
  function close(): void {
    remote.end('the worker that reads source maps has stopped')
    worker.terminate()
  }
  worker.addEventListener('error', (event) => (event.preventDefault(), close()))
  await remote.call('start', !!load)
  /** A map file cannot be posted, so the worker gets its name and asks for its text. */
  function forWorker({ maps: given = [], ...evidence }: Evidence = {}): [Evidence, string[]] {
    const added = given.filter((file) => !maps.includes(file))
    maps.push(...added)
    return [evidence, added.map(({ name }) => name)]
  }
  return {
    resolve: (rawPlaces, evidence) => remote.call('resolve', rawPlaces, ...forWorker(evidence)),
    frames: (stack, evidence) => remote.call('frames', stack, ...forWorker(evidence)),
    excerpt: (place) => remote.call('excerpt', place),
    close,
  }
}
