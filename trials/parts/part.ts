import type { Build } from '../hosting/serve.ts'
import { differences, type Pass } from '../session.ts'
import type { App } from '../steps.ts'

/** One build of one app, while it is served. */
export interface Trial {
  app: App
  build: Build
  /** The installed copy of the app. */
  folder: string
  url: string
  /** What the server has printed so far. */
  output(): string
  /** The path of a file that this trial leaves behind. */
  file(ending: string): string
  /** What the app does when nothing watches. */
  unwatched(): Promise<Pass>
}

/** Prints its figures, and says whether its checks passed. */
export type Part = (trial: Trial) => Promise<boolean>

export function printBehaviour(watched: Pass, unwatched: Pass): boolean {
  const changes = differences(watched, unwatched)
  console.log(
    `  behaviour  ${changes.length ? 'DIFFERS' : `the same pages, and the same ${watched.logs.length} messages`}`,
  )
  for (const change of changes) console.log(`    ${change.slice(0, 300)}`)
  return !changes.length
}
