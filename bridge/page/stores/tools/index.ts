import type { Tools } from '../driver.ts'
import { equipStore } from './equipment.ts'
import { valtioTranslator } from './valtio-snapshots.ts'
import { valtioWriter } from './valtio-writer.ts'
import { actionOf, atomsWriter, atomWriter, jsonWriter } from './writers.ts'
import { listZustandMiddleware } from './zustand-middleware.ts'
import { zustandWriter } from './zustand-writer.ts'

/** They may serve the stores of another bundle, so they reach the probe only through a store's `outlet`. */
export const tools: Tools = {
  equipStore,
  listZustandMiddleware,
  actionOf,
  jsonWriter,
  atomWriter,
  atomsWriter,
  valtioTranslator,
  valtioWriter,
  zustandWriter,
}
