import type { Arguments } from '../arguments.ts'
import { compare, openBaseline } from '../gate.ts'
import { printOutcome } from '../print/outcome.ts'
import type { Terminal } from '../print/text.ts'
import { openRecording } from '../reading.ts'

export async function report(args: Arguments, terminal: Terminal): Promise<number> {
  const reading = await openRecording(args.operand, args.maps)
  const baseline = await openBaseline(args)
  const comparison = baseline && compare(baseline, reading, args)
  printOutcome(terminal, args.format, reading, comparison)
  return comparison?.status ?? 0
}
