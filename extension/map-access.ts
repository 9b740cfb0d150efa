import type { MapAccess } from '../panel/places/panel-places.ts'
import { resolverInWorker } from '../panel/places/worker-resolver.ts'
import { FILE_PORT, filesThrough } from './file-port.ts'
import type { Tab } from './tab.ts'

export const mapAccessOf = (tab: Tab): MapAccess => ({
  filesOf: (frame) => filesThrough(tab.connect(frame, FILE_PORT)),
  startResolver: (load) =>
    resolverInWorker(
      new Worker(new URL('../panel/places/worker.ts', import.meta.url), { type: 'module' }),
      load,
    ),
})
