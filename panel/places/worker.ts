// The worker that reads source maps. It fetches nothing: the panel hands it each file.
import { createResolver } from '../../bridge/analysis/places/resolver.ts'
import type { Evidence, MapFile } from '../../bridge/analysis/places/types.ts'
import { remoteCalls } from '../../bridge/protocol/remote-calls.ts'
import type { InPanel, InWorker } from './worker-resolver.ts'

const maps: MapFile[] = []
let resolver: ReturnType<typeof createResolver>

function withMaps(evidence: Evidence, newMaps: string[]): Evidence {
  for (const name of newMaps) {
    const index = maps.length
    maps.push({ name, read: () => panel.call('readMap', index) })
  }
  return { ...evidence, maps }
}

const own: InWorker = {
  start(canLoad) {
    resolver = createResolver({
      load: canLoad ? (address, kind) => panel.call('load', address, kind) : undefined,
    })
  },
  resolve: (rawPlaces, evidence, newMaps) => resolver.resolve(rawPlaces, withMaps(evidence, newMaps)),
  frames: (stack, evidence, newMaps) => resolver.frames(stack, withMaps(evidence, newMaps)),
  excerpt: (place) => resolver.excerpt(place),
}

const panel = remoteCalls<InPanel>(
  {
    send: (message) => postMessage(message),
    listen: (listener) => addEventListener('message', ({ data }) => listener(data)),
  },
  own,
)
