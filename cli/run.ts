import { version } from '../package.json'
import { readArguments, type Arguments } from './arguments.ts'
import { HELP } from './help.ts'
import { asText, errorLine, type Terminal } from './print/text.ts'

type Command = (args: Arguments, terminal: Terminal) => Promise<number>

/** Each is loaded when it is asked for: a browser's driver and the SDK take longer to load than a report to print. */
const COMMANDS: Record<Arguments['command'], () => Promise<Command>> = {
  report: async () => (await import('./commands/report.ts')).report,
  run: async () => (await import('./commands/run.ts')).runSteps,
  watch: async () => (await import('./commands/watch.ts')).watch,
  mcp: async () => (await import('./mcp/server.ts')).serve,
}

/** Runs the command and gives its exit status. Only the gate gives 1, so a failure of any other kind gives 2. */
export async function run(args: string[], terminal: Terminal): Promise<number> {
  try {
    const wanted = readArguments(args)
    if (typeof wanted === 'object') return await (await COMMANDS[wanted.command]())(wanted, terminal)
    terminal.out(wanted === 'help' ? HELP : `${version}\n`)
    return 0
  } catch (error) {
    terminal.err(`${asText(errorLine(error))}\n`)
    return 2
  }
}
