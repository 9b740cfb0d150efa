/** One piece of work, measured for each entrant in the same run. The first entrant is the one that is judged. */
export interface Result {
  work: string
  unit: string
  /** One sample for each round; samples of the same round are compared. */
  samples: Record<string, number[]>
  /** The target: the most that the first entrant may take, as a multiple of the named one. */
  limits?: Record<string, number>
  /** For a figure where more is better, the least that it may reach. */
  floors?: Record<string, number>
}

/** A file in `suites/` exports one of these as its default. It runs in Chromium, in a production build. */
export type Suite = () => Promise<Result[]>

export interface Trial {
  /** The timed part. It may be called more than once. */
  run(): unknown
  /** Throws unless the work was done right. Called after each `run`. */
  check(): void
  /** Untimed, before each `run`. */
  prepare?(): unknown
  end?(): unknown
  /** How many operations one `run` makes; the time is given for one. */
  operations?: number
}

export interface RaceOptions extends Pick<Result, 'limits'> {
  rounds?: number
}

declare const gc: () => void

/** Set by `--cpu`: the milliseconds for which the page's main thread has run. */
declare const threadTime: (() => Promise<number>) | undefined

const now = (): number | Promise<number> =>
  typeof threadTime === 'function' ? threadTime() : performance.now()

const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve))

/** Times each entrant in turn, round after round, so that a slow moment of the machine hits them alike. */
export async function race(
  work: string,
  entrants: Record<string, () => Trial | Promise<Trial>>,
  { rounds = 9, limits }: RaceOptions = {},
): Promise<Result> {
  const trials: [string, Trial][] = []
  for (const [name, start] of Object.entries(entrants)) trials.push([name, await start()])
  const samples: Result['samples'] = Object.fromEntries(trials.map(([name]) => [name, []]))

  // Round 0 warms up, and is not counted.
  for (let round = 0; round <= rounds; round++) {
    for (const [name, trial] of round % 2 ? trials : trials.toReversed()) {
      await trial.prepare?.()
      await pause()
      const start = await now()
      await trial.run()
      const time = (await now()) - start
      trial.check()
      if (round) samples[name]!.push(time / (trial.operations ?? 1))
    }
  }
  for (const [, trial] of trials) await trial.end?.()
  await heapSize()
  return { work, unit: 'ms', samples, limits }
}

/** The size of the JavaScript heap in kB, after collecting garbage. */
export async function heapSize(): Promise<number> {
  for (let pass = 0; pass < 3; pass++) {
    await pause()
    gc()
  }
  return (performance as unknown as { memory: { usedJSHeapSize: number } }).memory.usedJSHeapSize / 1000
}

export function expectEqual(what: string, actual: unknown, expected: unknown): void {
  if (!Object.is(actual, expected))
    throw new Error(`${what}: got ${String(actual)}, expected ${String(expected)}`)
}

/** The sizes at which a list is measured. `npm run bench -- --rows=10000` measures one alone. */
export function rowCounts(): number[] {
  const flags = globalThis.location?.search ?? process.argv.join('&')
  return /rows=([\d,]+)/.exec(flags)?.[1]?.split(',').map(Number) ?? [1000, 10_000, 100_000]
}

/** The targets are set for this many rows. */
export const TARGET_ROWS = 10_000

export const spelt = (count: number): string => count.toLocaleString('en-US')
