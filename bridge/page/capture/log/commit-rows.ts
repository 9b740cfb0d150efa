import type { Agent, RowBody } from '../../agent/types.ts'
import { LINE_ENTRIES } from '../../../protocol/limits.ts'
import { packCommit, packRenders } from '../../../protocol/packed-commit.ts'
import type { OriginRow, RenderRow } from '../../../protocol/renders.ts'
import type { KeptCommit, KeptRender } from './kept-commit.ts'
import type { RawPlaces } from './raw-places.ts'
import { causeRow, findingRows } from './rows.ts'

/** Few old and new values are ever opened. So those that came down the tree are sent as one line, and the panel fetches the rest. */
const ENTRIES_BY_KIND: Record<string, number | undefined> = {
  props: LINE_ENTRIES,
  context: LINE_ENTRIES,
  dependency: LINE_ENTRIES,
  external: 2 * LINE_ENTRIES,
}

/** To a microsecond. The digits past that are the clock's noise, and would be much of a row. */
const rounded = (ms: number | undefined): number | undefined => ms && Math.round(ms * 1000) / 1000

/** Turns what the log keeps into the protocol's rows, with `redact` applied. */
export function createCommitRows(agent: Agent, places: RawPlaces) {
  const originRow = (row: OriginRow): OriginRow => ({
    ...row,
    name: agent.text(row.name),
    given: agent.text(row.given),
    holds: row.holds && agent.text(row.holds),
  })

  /** All but its values. */
  function factsRow(render: KeptRender): RenderRow {
    const { name, key, causes, findings, refuted, origins, copied } = render
    const { component, above, parent, writer, avoidable, impure, reset, duration, trigger, element } = render
    const { changed, drew, effects, bareEffects, deferred, holders, redone } = render
    return {
      component,
      changed,
      drew,
      effects,
      bareEffects,
      deferred,
      holders,
      above,
      parent,
      writer,
      avoidable,
      impure,
      reset,
      duration: rounded(duration),
      trigger,
      element,
      name: agent.text(name),
      key: key && agent.key(key),
      causes: causes.map((cause) => {
        const row = causeRow(cause, agent)
        if (cause.stack) row.at = places.ofCall(cause.stack.text)
        return row
      }),
      findings: findingRows(findings, agent),
      refuted: refuted && findingRows(refuted, agent),
      origins: origins?.map(originRow),
      redone: redone?.map((row) => ({
        ...row,
        dependencies: row.dependencies.map((one) =>
          one.origin ? { ...one, origin: originRow(one.origin) } : one,
        ),
      })),
      copied: copied && { ...copied, name: agent.text(copied.name) },
      values: [],
    }
  }

  function renderRow(render: KeptRender): RenderRow {
    const row = factsRow(render)
    for (const { kind, name, before, after } of render.values) {
      row.values.push({
        kind,
        name: agent.text(name),
        before: agent.encode(before, { path: [name] }, ENTRIES_BY_KIND[kind]),
        after: agent.encode(after, { path: [name] }, ENTRIES_BY_KIND[kind]),
      })
    }
    return row
  }

  /** Without what differs from one tick to the next: which trigger it was, and which paths a store's action changed. */
  function recurringFacts(render: KeptRender): RenderRow {
    const row = factsRow(render)
    row.trigger = undefined
    for (const cause of row.causes)
      if (cause.kind === 'store')
        Object.assign(cause, { names: [], more: undefined, entries: undefined, inexact: undefined })
    // Such a finding names the store and the action, and then the paths.
    for (const finding of [...row.findings, ...(row.refuted ?? [])])
      if (finding.library) finding.names.splice(2)
    return row
  }

  return {
    commitRow({
      time,
      total,
      avoidable,
      likely,
      duration,
      repeats,
      renders,
    }: KeptCommit): RowBody<'commits'> {
      const row = {
        time,
        total,
        avoidable,
        likely,
        duration: rounded(duration),
        checked: true,
        repeats: repeats > 1 ? repeats : undefined,
        renders: renders.map(renderRow),
      }
      return agent.mayPack() ? packCommit(row) : row
    },

    /** The same for commits in which the same components rendered, for the same reasons and with the same outcome. */
    signatureOf({ total, avoidable, likely, renders }: KeptCommit): string {
      const packed = packRenders(renders.map(recurringFacts))
      return JSON.stringify([total, avoidable, likely, packed.kinds, packed.renders, packed.positions])
    },
  }
}
