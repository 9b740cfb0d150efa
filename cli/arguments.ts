import { parseArgs } from 'node:util'
import { IMPORT_BYTES } from '../bridge/analysis/recordings/import.ts'

export const HELP = `Usage: storelens report FILE [options]

Prints the wasted renders of a recording, each with the line to change, and
then its interactions. FILE is saved by the panel or by watchPage, and may be
up to ${IMPORT_BYTES / 1e6} MB.

Options:
  --json               Print the report alone, as JSON
  --against OLD        Print what is new, worse, better and gone since OLD,
                       which is a recording or the output of --json
  --tolerance PERCENT  How much a finding's renders may grow (default 0)
  --maps DIR           Source maps for places that FILE has not resolved
  -h, --help           Print this
  -v, --version        Print the version

Exit status:
  0  The report was printed, and nothing is new or worse
  1  With --against: a finding is new, or worse beyond the tolerance
  2  A file is missing or is not a recording, or the arguments are wrong;
     with --against, also a file that is damaged or has no renders
`

const OPTIONS = {
  json: { type: 'boolean' },
  against: { type: 'string' },
  tolerance: { type: 'string' },
  maps: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const

export interface ReportArguments {
  file: string
  json: boolean
  against: string | undefined
  tolerance: number
  maps: string | undefined
}

const wrong = (cause: string): Error => new Error(`storelens: ${cause}. See storelens --help.`)

/** Node's own messages for these run to several lines. */
function checkOptions(args: string[]): void {
  const seen = new Set<string>()
  for (const token of parseArgs({ args, options: OPTIONS, strict: false, tokens: true }).tokens) {
    if (token.kind !== 'option') continue
    const { name, rawName, value, inlineValue } = token
    if (!Object.hasOwn(OPTIONS, name)) throw wrong(`there is no option ${rawName}`)
    if (OPTIONS[name as keyof typeof OPTIONS].type === 'boolean') {
      if (value !== undefined) throw wrong(`${rawName} takes no value`)
    } else if (!value || (!inlineValue && /^-\D/.test(value))) throw wrong(`${rawName} needs a value`)
    else if (seen.has(name)) throw wrong(`${rawName} is given twice`)
    seen.add(name)
  }
}

export function readArguments(args: string[]): ReportArguments | 'help' | 'version' {
  checkOptions(args)
  const { values, positionals } = parseArgs({ args, options: OPTIONS, strict: false })
  const { against, tolerance, maps } = values as Record<string, string | undefined>
  const [command, file, extra] = positionals
  if (values.help || command === 'help') return 'help'
  if (values.version) return 'version'
  if (command === undefined) throw wrong('a command is missing, as in storelens report FILE')
  if (command !== 'report') throw wrong(`there is no command "${command}", only "report"`)
  if (!file) throw wrong('report needs the FILE of a recording')
  if (extra !== undefined) throw wrong(`report takes one FILE, and "${extra}" is a second`)
  if (tolerance !== undefined && !/^(\d+(\.\d*)?|\.\d+)%?$/.test(tolerance)) {
    throw wrong(`--tolerance has to be a percentage from 0 up, such as 10, and it is "${tolerance}"`)
  }
  if (tolerance !== undefined && !against) throw wrong('--tolerance needs --against')
  return { file, json: !!values.json, against, tolerance: parseFloat(tolerance ?? '0'), maps }
}
