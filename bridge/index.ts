export type { BridgeOptions } from './agent/types.ts'
export { startBridge } from './start-bridge.ts'
