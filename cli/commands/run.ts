import { saveRecording } from '../../bridge/e2e/save.ts'
import type { Arguments } from '../arguments.ts'
import { hearingInterrupts } from '../browser.ts'
import { requireWritable } from '../files.ts'
import { compare, openBaseline } from '../gate.ts'
import { printOutcome } from '../print/outcome.ts'
import { spellStep } from '../print/steps.ts'
import { asText, counted, type Terminal } from '../print/text.ts'
import { readRecording } from '../reading.ts'
import { replay } from '../replay/replay.ts'

export async function runSteps(args: Arguments, terminal: Terminal): Promise<number> {
  const { operand: path, out, repeat = 1, format } = args
  if (out) await requireWritable(out, path)
  const baseline = await openBaseline(args)
  const recording = await hearingInterrupts(async (signal) => {
    const { recording } = await replay(path, {
      ...args,
      signal,
      keepsPages: !!(out || baseline) || format === 'json',
      onStep(step, pass) {
        const round = repeat > 1 ? `Run ${pass} of ${repeat}, step` : 'Step'
        if (step.name !== 'setViewport')
          terminal.err(`${round} ${asText(spellStep(step))}: ${counted(step.renders, 'render')}\n`)
      },
    })
    signal.throwIfAborted()
    if (out) await saveRecording(out, recording)
    return recording
  })
  const reading = await readRecording(path, recording)
  const comparison = baseline && compare(baseline, reading, args)
  printOutcome(terminal, format, reading, comparison)
  return comparison?.status ?? 0
}
