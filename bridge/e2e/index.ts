export type {
  Finding,
  Interaction,
  Place,
  ProfiledWork,
  Report,
  ReportedRender,
} from '../analysis/report/types.ts'
export type { WatchablePage } from './driver.ts'
export type { Lens, PageReport, WatchOptions } from './options.ts'
export { watchPage } from './watch-page.ts'
