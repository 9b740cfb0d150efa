import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { tryGate } from './gate.ts'
import { WORK } from './hosting/install.ts'
import { BUILDS, prepare, serve } from './hosting/serve.ts'
import { checkWatcher } from './parts/check-watcher.ts'
import { checkLibrary } from './parts/next-library.ts'
import { raceWatchers } from './parts/overhead.ts'
import type { Part } from './parts/part.ts'
import { tryReactScan } from './parts/react-scan.ts'
import { useApp, type Pass } from './session.ts'
import { APPS, type AppName } from './steps.ts'
import { withWatcher } from './watchers.ts'

const PARTS: Record<string, Part> = {
  panel: checkWatcher('panel'),
  watchPage: checkWatcher('watchPage'),
  scan: tryReactScan,
  overhead: raceWatchers,
  library: checkLibrary,
}
const RESULTS = join(WORK, 'results')

/** Runs the named apps, builds and parts, or all of a kind if none is named; or `gate` alone. Says whether every check passed. */
export async function runTrials(words: string[]): Promise<boolean> {
  if (words.join() === 'gate') return tryGate()
  const [apps, parts] = [Object.keys(APPS) as AppName[], Object.keys(PARTS)]
  const known = [...apps, ...BUILDS, ...parts]
  const unknown = words.find((word) => !known.includes(word))
  if (unknown)
    throw new Error(`storelens: "${unknown}" is no app, build or part. Choose from ${known.join(', ')}.`)
  const chosen = <Name extends string>(names: readonly Name[]): readonly Name[] =>
    names.some((name) => words.includes(name)) ? names.filter((name) => words.includes(name)) : names

  mkdirSync(RESULTS, { recursive: true })
  let passed = true
  for (const name of chosen(apps)) {
    for (const build of chosen(BUILDS)) {
      const app = APPS[name]
      const folder = prepare(name, app.tool, build)
      const { url, output, close } = await serve(folder, app.tool, build)
      let unwatched: Promise<Pass> | undefined
      try {
        for (const part of chosen(parts)) {
          console.log(`\n# ${name}, ${build}: ${part}`)
          const partPassed = await PARTS[part]!({
            app,
            build,
            folder,
            url,
            output,
            file: (ending) => join(RESULTS, `${name}-${build}.${ending}`),
            unwatched: () =>
              (unwatched ??= withWatcher('unwatched', async ({ page }) => {
                // A dev server compiles during the first pass, and logs that it does.
                if (build === 'development') await useApp(page, app, url, { timed: true })
                return useApp(page, app, url)
              })),
          })
          passed &&= partPassed
        }
      } finally {
        await close()
      }
    }
  }
  console.log(`\nScreenshots, recordings and reports are in ${RESULTS}`)
  return passed
}
