import type { Reporter } from '../agent/types.ts'

export const reportChannels: Reporter = () => {}
