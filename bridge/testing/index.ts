export { resetStores } from '../../library/probe/stores.ts'
export type { Cause, Render } from '../protocol/render-facts.ts'
export type {
  Finding,
  Interaction,
  Place,
  Report,
  ReportedCause,
  ReportedRender,
} from '../analysis/report/types.ts'
export { record, type Recording } from './record.ts'
