export { stage } from './stage.ts'
export type { ApplyOptions, RunOptions, Stage } from './types.ts'
