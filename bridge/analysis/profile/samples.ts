// Reads the profile that Chromium's sampler gives.
import { isTooling } from '../places/files.ts'
import type { Place } from '../places/types.ts'

/** `Profiler.Profile` of the DevTools protocol. Times are microseconds, and positions count from 0. */
export interface BrowserProfile {
  nodes: {
    id: number
    callFrame: { functionName: string; url: string; lineNumber: number; columnNumber: number }
    children?: number[]
    positionTicks?: { line: number; ticks: number }[]
  }[]
  startTime: number
  endTime: number
  samples?: number[]
  timeDeltas?: number[]
}

/** A function of a script, as it was reached through its callers. */
export interface SampledCall {
  /** What the script calls it. */
  readonly name: string
  /** Where its parameters begin in its script. */
  readonly start: Place
  readonly caller: SampledCall | undefined
  /** By line of the script, the samples that fell in the function itself. */
  readonly lines: readonly { line: number; ticks: number }[]
}

export interface Sample {
  /** Milliseconds since 1970, by the page's clock. */
  readonly time: number
  readonly ms: number
  readonly call: SampledCall
}

/** A stretch of time in which the sampler ran, with the samples that fell in the page's own scripts. */
export interface Sampled {
  readonly from: number
  readonly to: number
  readonly samples: readonly Sample[]
}

/** By node, the innermost function that lies in a script. The time of a built-in one is its caller's. */
function readCalls({ nodes }: BrowserProfile): Map<number, SampledCall | undefined> {
  const byId = new Map(nodes.map((node) => [node.id, node]))
  const calls = new Map<number, SampledCall | undefined>([[nodes[0]!.id, undefined]])
  // The map grows while it is read, so each node comes after its parent.
  for (const [id, caller] of calls) {
    for (const child of byId.get(id)!.children ?? []) {
      const { callFrame, positionTicks: lines = [] } = byId.get(child)!
      const { functionName: name, url: file, lineNumber, columnNumber } = callFrame
      const start = { file, line: lineNumber + 1, column: columnNumber + 1 }
      calls.set(child, file && lineNumber >= 0 ? { name, start, caller, lines } : caller)
    }
  }
  return calls
}

/** `offset` is what the page's clock is ahead of the profile's, in milliseconds. */
export function readSamples(profile: BrowserProfile, offset: number): Sample[] {
  const { nodes, samples: ids = [], timeDeltas = [] } = profile
  const calls = readCalls(profile)
  const ours = new Set([...calls.values()].filter((call) => call && isTooling(call.start.file)))
  const idOf = (name: string): number | undefined =>
    nodes.find(({ callFrame }) => callFrame.functionName === name)?.id
  const [collector, program] = [idOf('(garbage collector)'), idOf('(program)')]

  const samples: Sample[] = []
  let time = profile.startTime / 1000 + offset
  let call: SampledCall | undefined
  ids.forEach((id, index) => {
    // A thread that was paused is sampled as it wakes, where it stood, so a sample gets the time before it.
    const ms = timeDeltas[index]! / 1000
    time += ms
    // These have no stack. A collection holds up whoever was running, and the sampler cannot always read a stack.
    const goesOn = id === collector || (id === program && calls.get(ids[index + 1]!))
    if (!goesOn) call = calls.get(id)
    if (call && !ours.has(call)) samples.push({ time, ms, call })
  })
  return samples
}
