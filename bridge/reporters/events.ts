import type { Reporter } from '../agent/types.ts'

export const reportEvents: Reporter = () => {}
