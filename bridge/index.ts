export { inspect, type Inspectable } from './adapters/inspect.ts'
export type { BridgeOptions } from './agent/types.ts'
export { startBridge } from './start-bridge.ts'
