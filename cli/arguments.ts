import { parseArgs } from 'node:util'
import { LONGEST_LOG } from '../bridge/protocol/limits.ts'

const OPTIONS = {
  json: { type: 'boolean' },
  format: { type: 'string' },
  maps: { type: 'string' },
  against: { type: 'string' },
  tolerance: { type: 'string' },
  'same-page': { type: 'boolean' },
  'fail-on-time': { type: 'boolean' },
  out: { type: 'string' },
  redact: { type: 'string', multiple: true },
  throttle: { type: 'string' },
  limit: { type: 'string' },
  url: { type: 'string' },
  repeat: { type: 'string' },
  headed: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const
type OptionName = keyof typeof OPTIONS

const PRINTING = ['json', 'format', 'maps'] as const
const COMPARING = ['against', 'tolerance', 'same-page', 'fail-on-time'] as const
const WATCHING = ['out', 'redact', 'throttle', 'limit'] as const

const COMMANDS = {
  report: { operand: 'FILE', needs: 'of a recording', options: [...PRINTING, ...COMPARING] },
  run: {
    operand: 'STEPS',
    needs: 'to replay: a flow or a module',
    options: [...PRINTING, ...COMPARING, ...WATCHING, 'url', 'repeat', 'headed'],
  },
  watch: { operand: 'URL', needs: 'to open', options: [...PRINTING, ...WATCHING] },
  mcp: { operand: undefined, needs: '', options: [] },
} satisfies Record<string, { operand: string | undefined; needs: string; options: OptionName[] }>

const FORMATS = ['text', 'markdown', 'json'] as const
const DECIMAL = /^(\d+(\.\d*)?|\.\d+)$/
export const MOST_REPEATS = 100
export const MOST_THROTTLING = 50

export interface GateOptions {
  against?: string
  tolerance?: number
  samePage?: boolean
  failOnTime?: boolean
  maps?: string
}

export interface BrowserOptions {
  maps?: string
  redact?: string[]
  throttle?: number
  limit?: number
  headed?: boolean
}

export interface ReplayOptions extends BrowserOptions {
  url?: string
  repeat?: number
  out?: string
}

export interface Arguments extends GateOptions, ReplayOptions {
  command: keyof typeof COMMANDS
  /** The command's file or address. */
  operand: string
  format: (typeof FORMATS)[number]
}

const wrong = (cause: string): Error => new Error(`storelens: ${cause}. See storelens --help.`)

/** The options that are given. Node's own messages for what is wrong with them run to several lines. */
function checkOptions(args: string[]): Set<OptionName> {
  const seen = new Set<OptionName>()
  for (const token of parseArgs({ args, options: OPTIONS, strict: false, tokens: true }).tokens) {
    if (token.kind !== 'option') continue
    const { rawName, value, inlineValue } = token
    if (!Object.hasOwn(OPTIONS, token.name)) throw wrong(`there is no option ${rawName}`)
    const name = token.name as OptionName
    if (OPTIONS[name].type === 'boolean') {
      if (value !== undefined) throw wrong(`${rawName} takes no value`)
    } else if (!value || (!inlineValue && /^-\D/.test(value))) throw wrong(`${rawName} needs a value`)
    else if (seen.has(name) && name !== 'redact') throw wrong(`${rawName} is given twice`)
    seen.add(name)
  }
  return seen
}

function readNumber(name: string, text: string | undefined, most: number, whole = true): number | undefined {
  if (text === undefined) return
  const value = DECIMAL.test(text) ? Number(text) : NaN
  if (value >= 1 && value <= most && (!whole || Number.isInteger(value))) return value
  throw wrong(`--${name} has to be a ${whole ? 'whole ' : ''}number from 1 to ${most}, and it is "${text}"`)
}

/** People leave the scheme out, as they do in a browser. */
export function readAddress(text: string): string {
  const address = /^(localhost|[\w-]+(\.[\w-]+)+|\[[\da-f:]+\])(:\d+)?(\/|$)/i.test(text)
    ? `http://${text}`
    : text
  if (/^(https?|file):/i.test(address) && URL.canParse(address)) return new URL(address).href
  throw wrong(`"${text}" is not the address of a page, such as http://localhost:5173/`)
}

function readFormat(given: string | undefined, json: boolean): Arguments['format'] {
  const format = FORMATS.find((one) => one === (given ?? (json ? 'json' : 'text')))
  if (!format) throw wrong(`--format has to be text, markdown or json, and it is "${given}"`)
  if (json && format !== 'json') throw wrong(`--json and --format ${format} rule each other out`)
  return format
}

function readCommand([name, operand, extra]: string[]): Pick<Arguments, 'command' | 'operand'> {
  if (name === undefined) throw wrong('a command is missing, as in storelens watch URL')
  if (!Object.hasOwn(COMMANDS, name))
    throw wrong(`there is no command "${name}", only watch, run, report and mcp`)
  const command = name as Arguments['command']
  const { operand: word, needs } = COMMANDS[command]
  if (!word && operand !== undefined) throw wrong(`${command} takes nothing, and was given "${operand}"`)
  if (word && !operand) throw wrong(`${command} needs the ${word} ${needs}`)
  if (extra !== undefined) throw wrong(`${command} takes one ${word}, and "${extra}" is a second`)
  return { command, operand: word === 'URL' ? readAddress(operand!) : (operand ?? '') }
}

export function readArguments(args: string[]): Arguments | 'help' | 'version' {
  const given = checkOptions(args)
  const { values, positionals } = parseArgs({ args, options: OPTIONS, strict: false })
  if (values.help || positionals[0] === 'help') return 'help'
  if (values.version) return 'version'
  const { command, operand } = readCommand(positionals)
  const foreign = [...given].find((name) => !(COMMANDS[command].options as OptionName[]).includes(name))
  if (foreign) throw wrong(`${command} has no option --${foreign}`)

  const { against, tolerance, maps, out, url, format, repeat, throttle, limit } = values as Record<
    string,
    string | undefined
  >
  if (tolerance !== undefined && !DECIMAL.test(tolerance.replace(/%$/, ''))) {
    throw wrong(`--tolerance has to be a percentage from 0 up, such as 10, and it is "${tolerance}"`)
  }
  const idle = against ? undefined : COMPARING.find((name) => given.has(name))
  if (idle) throw wrong(`--${idle} needs --against`)
  return {
    ...{ command, operand, against, maps, out },
    format: readFormat(format, given.has('json')),
    tolerance: parseFloat(tolerance ?? '0'),
    samePage: given.has('same-page'),
    failOnTime: given.has('fail-on-time'),
    headed: given.has('headed'),
    redact: values.redact as string[] | undefined,
    url: url && readAddress(url),
    repeat: readNumber('repeat', repeat, MOST_REPEATS),
    throttle: readNumber('throttle', throttle, MOST_THROTTLING, false),
    limit: readNumber('limit', limit, LONGEST_LOG),
  }
}
