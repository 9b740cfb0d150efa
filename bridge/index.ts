export { inspect, type Inspectable } from './page/stores/inspect.ts'
export type { BridgeOptions } from './page/agent/types.ts'
export { startBridge } from './page/agent/start-bridge.ts'
