import type { Report } from '../analysis/report/types.ts'

/** Options of `watchPage`. */
export interface WatchOptions {
  /** What never leaves the page, as for `startBridge`: `'auth.token'`, `'auth.login()'` or `'password'`. */
  redact?: readonly string[]
  /** How many commits the log of each document lists before it folds alike ones, with 40 times as many renders. The default is 5,000. */
  limit?: number
  /** A folder of source maps that the site does not serve. */
  maps?: string
  /** How many milliseconds each call waits for the page to stop rendering. The default is 5,000. */
  timeout?: number
  /** Samples the processor, so that each `ms` is known in a production build too. Only Chromium can. */
  profile?: boolean
}

export type CheckedOptions = WatchOptions & { limit: number; timeout: number }

/** A report, with what it is known to lack. */
export interface PageReport extends Report {
  /** Present only if something was missed, such as the start of the page. */
  notes?: string[]
}

/** A page that is being watched. Each call but `stop` first waits for the renders that are pending. */
export interface Lens {
  /** Forgets what has rendered so far, such as the page's load. */
  clear(): Promise<void>
  /** What has rendered since `clear()`, in all loads and frames. It rejects if the page is closed or has no React. */
  report(): Promise<PageReport>
  /** Writes the same as a recording, which the panel and `storelens report` open. */
  save(path: string): Promise<void>
  /** Stops watching. The page may be closed already. */
  stop(): Promise<void>
}

const NAMES = ['redact', 'limit', 'maps', 'timeout', 'profile']

/** Fills in the defaults. A misspelt `redact` would hide nothing, so an unknown option is refused. */
export function checkOptions(options: WatchOptions): CheckedOptions {
  const { limit = 5000, timeout = 5000, profile = false } = options
  const unknown = Object.keys(options).find((name) => !NAMES.includes(name))
  if (unknown) throw new Error(`storelens: watchPage has no option "${unknown}". It has ${NAMES.join(', ')}.`)
  if (!(Number.isFinite(timeout) && timeout >= 0)) {
    throw new Error(`storelens: timeout has to be a number of milliseconds, and it is ${String(timeout)}.`)
  }
  if (typeof profile !== 'boolean') {
    throw new Error(`storelens: profile has to be true or false, and it is ${String(profile)}.`)
  }
  return { ...options, limit, timeout }
}
