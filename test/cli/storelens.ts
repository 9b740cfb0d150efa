import { run } from '../../cli/run.ts'

/** Runs the command in this process, as for a pipe unless `colour` is set. */
export async function storelens(args: string[], { colour = false, width = 80 } = {}) {
  let [out, err] = ['', '']
  const status = await run(args, {
    out: (text) => (out += text),
    err: (text) => (err += text),
    colour,
    width,
  })
  return { status, out, err }
}
