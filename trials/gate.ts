// The gate on a page with a clock, a debounce and two racing requests: no false alarm, and no missed fault.
import { cp, mkdir, rm } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { readArguments, type Arguments } from '../cli/arguments.ts'
import { report } from '../cli/commands/report.ts'
import { buildCommand, REPLAYED, start, writeFlow } from '../test/browser/command/command.ts'
import { serveSite } from '../test/browser/harness/index.ts'
import { WORK } from './hosting/install.ts'

const THROTTLES = [1, 1, 1, 2, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 6]
/** Words for the shop's address. It always has one known finding, on its clock. */
const APPS = { unchanged: '', planted: 'fault&hands' }
/** A memo that a click defeats, and more waste at each tick. */
const PLANTED = [
  /^New\s+\S+\s+equal-prop: \d+ renders of Row/m,
  /^Worse\s+\S+\s+equal-prop: \d+ renders of Hand/m,
]

export async function tryGate(): Promise<boolean> {
  const folder = join(WORK, 'gate')
  await rm(folder, { recursive: true, force: true })
  await mkdir(folder, { recursive: true })
  await cp(dirname(await buildCommand()), join(folder, 'command'), { recursive: true })
  const filesOf = (app: string): string[] => THROTTLES.map((_, run) => join(folder, `${app}-${run + 1}.json`))

  const site = await serveSite(REPLAYED, { mode: 'production', sourcemap: true })
  try {
    for (const [app, query] of Object.entries(APPS)) {
      const flow = await writeFlow(join(folder, `${app}.flow.json`), query)
      for (const [run, file] of filesOf(app).entries()) {
        const args = ['run', flow, '--url', site.url, '--throttle', `${THROTTLES[run]}`, '--out', file]
        const { status, out, err } = await start(join(folder, 'command/storelens.js'), args, { cwd: folder })
          .ended
        if (status) throw new Error(err.trim().split('\n').at(-1))
        console.log(
          `  ${app}, throttled ${THROTTLES[run]} times: ${/\d+ findings? in.*/.exec(out.replace(/\s+/g, ' '))?.[0].split('.')[0]}`,
        )
      }
    }
  } finally {
    await site.close()
  }

  async function check(
    words: string,
    now: string,
    old: string,
    isRight: (status: number, out: string) => boolean,
  ) {
    const pairs = filesOf(now).flatMap((file) =>
      filesOf(old).flatMap((other) => (other === file ? [] : [[file, other] as const])),
    )
    let right = 0
    for (const [file, other] of pairs) {
      let out = ''
      const write = (text: string): void => void (out += text)
      const args = readArguments(['report', file, '--against', other, '--same-page']) as Arguments
      const status = await report(args, { out: write, err: write, colour: false, width: Infinity })
      if (isRight(status, out)) right++
      else console.log(`  WRONG  ${file} against ${other}: ${out.trim().split('\n').at(-1)}`)
    }
    console.log(`${words}: ${right} of ${pairs.length} pairings`)
    return right === pairs.length
  }
  const passes = (status: number): boolean => status === 0
  const checks = [
    await check('The unchanged app passes', 'unchanged', 'unchanged', passes),
    await check('The app with known faults passes', 'planted', 'planted', passes),
    await check('The cure passes', 'unchanged', 'planted', passes),
    await check(
      'Both planted faults fail',
      'planted',
      'unchanged',
      (status, out) => status === 1 && PLANTED.every((sign) => sign.test(out)),
    ),
  ]
  return checks.every(Boolean)
}
