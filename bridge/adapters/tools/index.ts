import { controlStore } from './controls.ts'
import { trackReaders } from './readers.ts'
import { valtioWriter } from './valtio-writer.ts'
import { actionOf, atomsWriter, atomWriter, jsonWriter } from './writers.ts'
import { listZustandMiddleware } from './zustand-middleware.ts'
import { zustandWriter } from './zustand-writer.ts'

/** They may serve the stores of another bundle, so they reach the probe only through a store's `outlet`. */
export const tools = {
  controlStore,
  trackReaders,
  listZustandMiddleware,
  actionOf,
  jsonWriter,
  atomWriter,
  atomsWriter,
  valtioWriter,
  zustandWriter,
}
