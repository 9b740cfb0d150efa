#!/usr/bin/env node
import { run } from './run.ts'

const { argv, env, stdout, stderr } = process
const WIDEST = 100

// A reader such as `head` may close the pipe early, which is no fault.
stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return
  stderr.write(`storelens: the report could not be written: ${error.message}\n`)
  process.exit(2)
})

void run(argv.slice(2), {
  out: (text) => stdout.write(text),
  err: (text) => stderr.write(text),
  colour: !!stdout.isTTY && !env.NO_COLOR && env.TERM !== 'dumb',
  width: Math.min(stdout.columns || WIDEST, WIDEST),
}).then((status) => (process.exitCode = status))
