#!/usr/bin/env node
import { Console } from 'node:console'
import { asText, errorLine } from './print/text.ts'
import { run } from './run.ts'

const { argv, env, stdout, stderr } = process
const WIDEST = 100

// A reader such as `head` may close the pipe early, which is no fault.
stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return
  stderr.write(`storelens: the report could not be written: ${error.message}\n`)
  process.exit(2)
})

// What a module of steps logs must not end up in the JSON, or among the messages to a coding agent.
globalThis.console = new Console(stderr)

// Node would end with 1, which here means a regression. The driver kills its browser as the process ends.
process.on('uncaughtException', (error) => {
  stderr.write(`${asText(errorLine(error))}\n`)
  process.exit(2)
})

const status = await run(argv.slice(2), {
  out: (text) => stdout.write(text),
  err: (text) => stderr.write(text),
  colour: !!stdout.isTTY && !env.NO_COLOR && env.TERM !== 'dumb',
  width: Math.min(stdout.columns || WIDEST, WIDEST),
})

// A module may have left a timer or a server running.
await Promise.all([stdout, stderr].map((stream) => new Promise((flushed) => stream.write('', flushed))))
process.exit(status)
