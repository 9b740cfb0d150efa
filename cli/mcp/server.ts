// `storelens mcp`: the commands as tools of the Model Context Protocol, over stdio.
import { mkdtemp } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js'
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js'
import type { CallToolResult } from '@modelcontextprotocol/sdk/types.js'
import { z } from 'zod'
import { saveRecording } from '../../bridge/e2e/save.ts'
import { version } from '../../package.json'
import { MOST_REPEATS, MOST_THROTTLING, readAddress } from '../arguments.ts'
import { hearingInterrupts, whenAborted } from '../browser.ts'
import { requireWritable } from '../files.ts'
import { compare, openBaseline } from '../gate.ts'
import { spellStep } from '../print/steps.ts'
import { asText, errorLine, shortened } from '../print/text.ts'
import { openRecording, readRecording } from '../reading.ts'
import { replay } from '../replay/replay.ts'
import { answerComparison, answerReport } from './answers.ts'
import { explainFinding, explainInteraction } from './explain.ts'
import { sourceReader, type ReadExcerpt } from './sources.ts'

const INSTRUCTIONS = `Storelens finds the wasted and slow renders of a React app, and proves a cure. With the app being served, \
call run. Call explain for a finding, and edit the line that it names. Then call run again with the first recording as \
against: it says whether the app renders less, and whether the page is the same.`

const ERROR_CHARACTERS = 1000
/** Runs whose source maps are kept for `explain`. */
const KEPT_RUNS = 3

const position = z.number().int().min(1)
const recording = z.string().optional().describe("A recording's path. The default is the last one used.")
const against = z
  .string()
  .optional()
  .describe('The path of an earlier recording or baseline to compare with.')
const samePage = z
  .boolean()
  .optional()
  .describe('With against: fail if a text or a field differs after any step.')

const RUN = {
  description:
    'Replays steps in Chrome, and gives the findings, or with against the comparison. It saves a recording.',
  inputSchema: {
    steps: z
      .string()
      .describe(
        "The path of a JSON export of Chrome's Recorder, or of a module with `export default async function (page, step) {}`, where page is Puppeteer's and step(name, fn) marks one step.",
      ),
    url: z
      .string()
      .optional()
      .describe("Opened before a module runs. For a flow, it replaces each navigation's origin."),
    against,
    samePage,
    out: z.string().optional().describe('Where to save the recording. The default is a temporary file.'),
    repeat: position
      .max(MOST_REPEATS)
      .optional()
      .describe('Replays so many times, for the median and spread of times.'),
    throttle: z
      .number()
      .min(1)
      .max(MOST_THROTTLING)
      .optional()
      .describe('Slows the processor so many times.'),
    redact: z.array(z.string()).optional().describe("What never leaves the page, such as 'auth.token'."),
    maps: z.string().optional().describe('A folder of source maps that the site does not serve.'),
  },
}

const REPORT = {
  description: "Gives a recording's findings and its largest interactions, or with against the comparison.",
  inputSchema: {
    recording,
    from: position.optional().describe('The number of the first finding to list.'),
    against,
    samePage,
  },
  annotations: { readOnlyHint: true },
}

const EXPLAIN = {
  description:
    'Gives one finding or one interaction of a recording, with its tree of renders and its lines of source.',
  inputSchema: {
    recording,
    finding: position.optional().describe("A finding's number, from 1."),
    interaction: position.optional().describe("An interaction's number, from 1."),
  },
  annotations: { readOnlyHint: true },
}

async function answer(work: () => Promise<string>): Promise<CallToolResult> {
  try {
    return { content: [{ type: 'text', text: await work() }] }
  } catch (error) {
    return {
      isError: true,
      content: [{ type: 'text', text: shortened(asText(errorLine(error)), ERROR_CHARACTERS) }],
    }
  }
}

/** `idle` settles once no run is under way. */
function createServer(): { server: McpServer; idle(): Promise<unknown> } {
  const server = new McpServer({ name: 'storelens', version }, { instructions: INSTRUCTIONS })
  const excerpts = new Map<string, ReadExcerpt>()
  let folder: string | undefined
  let runs = 0
  let last: string | undefined
  /** Two runs at once would spoil each other's times. */
  let turn: Promise<unknown> = Promise.resolve()

  async function open(given: string | undefined) {
    const path = given ?? last
    if (path === undefined)
      throw new Error("storelens: give a recording's path as recording, or call run first.")
    const reading = await openRecording(path)
    last = path
    return reading
  }

  server.registerTool('run', RUN, (input, { signal, _meta, sendNotification }) => {
    let progress = 0
    const progressToken = _meta?.progressToken
    async function run(): Promise<string> {
      if (input.out) await requireWritable(input.out, input.steps)
      const baseline = await openBaseline(input)
      const out =
        input.out || join((folder ??= await mkdtemp(join(tmpdir(), 'storelens-'))), `run-${++runs}.json`)
      const { recording: recorded, excerpt } = await replay(input.steps, {
        ...{ ...input, out, signal, keepsPages: true },
        url: input.url && readAddress(input.url),
        onStep(step) {
          if (progressToken === undefined) return
          const params = { progressToken, progress: ++progress, message: `Step ${spellStep(step)}` }
          sendNotification({ method: 'notifications/progress', params }).catch(() => {})
        },
      })
      await saveRecording(out, recorded)
      last = out
      excerpts.set(resolve(out), excerpt)
      if (excerpts.size > KEPT_RUNS) excerpts.delete([...excerpts.keys()][0]!)
      const reading = await readRecording(input.steps, recorded)
      return baseline
        ? answerComparison(reading, out, compare(baseline, reading, input))
        : answerReport(reading, out)
    }
    return (turn = turn.then(() => answer(run))) as Promise<CallToolResult>
  })

  server.registerTool('report', REPORT, (input) =>
    answer(async () => {
      const [reading, baseline] = [await open(input.recording), await openBaseline(input)]
      return baseline
        ? answerComparison(reading, reading.name, compare(baseline, reading, input))
        : answerReport(reading, reading.name, input.from)
    }),
  )

  server.registerTool('explain', EXPLAIN, ({ recording: path, finding, interaction }) =>
    answer(async () => {
      if (!finding === !interaction)
        throw new Error('storelens: explain takes either a finding or an interaction.')
      const reading = await open(path)
      const readLines = sourceReader(excerpts.get(resolve(reading.name)))
      return finding
        ? explainFinding(reading, finding, readLines)
        : explainInteraction(reading, interaction!, readLines)
    }),
  )
  return { server, idle: () => turn }
}

/** Serves until the client closes its end. Closing aborts a run that is under way, which ends its browser. */
export const serve = (): Promise<number> =>
  hearingInterrupts(async (signal) => {
    const { server, idle } = createServer()
    const ended = new Promise((closed) => process.stdin.once('end', closed))
    await server.connect(new StdioServerTransport())
    await Promise.race([ended, whenAborted(signal).catch(() => {})])
    await server.close()
    await idle()
    return 0
  })
