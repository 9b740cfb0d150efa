// How often each component rendered, in a form that two runs can be compared by and that a baseline can store.
import { array, count, object, optional, string, type Infer } from '../../protocol/shape.ts'
import type { ReportedCause } from './types.ts'

const componentCount = object({
  name: string,
  renders: count,
  /** Of those, the mounts that were not for nothing. */
  mounts: count,
})

const stretch = {
  components: array(componentCount),
  /** The positions of the findings that showed in it, where the report gives them. */
  findings: optional(array(count)),
}

export const renderCounts = object({
  /** All that the load and a person's events set off. */
  events: object(stretch),
  /** Each update of a timer or a reply, oldest first. */
  updates: array(
    object({
      ...stretch,
      /** The states and stores that it set. */
      sources: array(string),
      /** How many instances set one of them, each of which may have had a reply of its own. */
      setters: count,
      /** How many of a person's events came before it. */
      after: count,
    }),
  ),
})

export type RenderCounts = Infer<typeof renderCounts>
export type CountedUpdate = RenderCounts['updates'][number]
type ComponentCount = Infer<typeof componentCount>

/** What is read of a report's interaction. The first release wrote all of it but `findings`. */
export interface CountableInteraction {
  event: string
  findings?: readonly number[]
  renders: readonly {
    component: string
    causes: readonly ReportedCause[]
    advice?: string
    repeats?: number
  }[]
}

/** Nobody does these: they come as often as the machine, the network or the media lets them. */
const UNPROMPTED = /^(async|animation\w+|transition\w+|timeupdate|progress)$/

function sourceOf(component: string, cause: ReportedCause): string | undefined {
  if (cause.effectOf) return
  if (cause.kind === 'store') return `${cause.store}.${cause.action}`
  if (cause.kind === 'state') return `${component} ${cause.state ?? cause.hook}`
  return cause.kind === 'external' || cause.kind === 'self' ? `${component} ${cause.kind}` : undefined
}

/** How many alike updates a full log has folded into this one, itself included. */
const timesOf = ({ renders }: CountableInteraction): number =>
  renders.reduce((least, { repeats }) => Math.min(least, repeats || 1), renders[0]?.repeats || 1)

function addRenders(counts: Map<string, ComponentCount>, { renders }: CountableInteraction, times = 1): void {
  for (const { component: name, causes, advice, repeats } of renders) {
    const weight = Math.round((repeats || 1) / times)
    const counted = counts.get(name) ?? counts.set(name, { name, renders: 0, mounts: 0 }).get(name)!
    counted.renders += weight
    if (causes[0]?.kind === 'mount' && !advice) counted.mounts += weight
  }
}

function countUpdate(interaction: CountableInteraction, after: number): CountedUpdate {
  const components = new Map<string, ComponentCount>()
  addRenders(components, interaction, timesOf(interaction))
  const setters = new Map<string, number>()
  for (const { component, causes, advice } of interaction.renders) {
    for (const source of causes.flatMap((cause) => sourceOf(component, cause) ?? []))
      setters.set(source, (setters.get(source) ?? 0) + (advice ? 0 : 1))
  }
  return {
    components: [...components.values()],
    findings: interaction.findings?.slice(),
    sources: [...setters.keys()].sort(),
    setters: Math.max(1, ...setters.values()),
    after,
  }
}

export function countRenders(interactions: Iterable<CountableInteraction>): RenderCounts {
  const components = new Map<string, ComponentCount>()
  const updates: CountedUpdate[] = []
  let findings: Set<number> | undefined = new Set()
  let events = 0
  for (const interaction of interactions) {
    if (UNPROMPTED.test(interaction.event)) {
      const update = countUpdate(interaction, events)
      // Twice is enough to tell a clock from a reply.
      updates.push(...(timesOf(interaction) > 1 ? [update, { ...update }] : [update]))
      continue
    }
    events++
    addRenders(components, interaction)
    if (!interaction.findings) findings = undefined
    for (const position of interaction.findings ?? []) findings?.add(position)
  }
  return { events: { components: [...components.values()], findings: findings && [...findings] }, updates }
}
