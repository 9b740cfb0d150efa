import type { AgentTools } from './foreign/types.ts'
import { activateStore } from './foreign/active-store.ts'
import { valtioTranslator } from './libraries/valtio/snapshots.ts'
import { valtioWriter } from './libraries/valtio/writer.ts'
import { actionOf, jsonWriter } from './redux-devtools/json-writer.ts'
import { atomsWriter, atomWriter } from './libraries/jotai/writers.ts'
import { listZustandMiddleware } from './libraries/zustand/middleware.ts'
import { zustandWriter } from './libraries/zustand/writer.ts'

/** They may serve the stores of another bundle, so they reach the probe only through a store's `registry`. */
export const tools: AgentTools = {
  activateStore,
  listZustandMiddleware,
  actionOf,
  jsonWriter,
  atomWriter,
  atomsWriter,
  valtioTranslator,
  valtioWriter,
  zustandWriter,
}
