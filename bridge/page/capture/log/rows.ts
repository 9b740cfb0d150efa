import type { Agent } from '../../agent/types.ts'
import type { Keys } from '../../../../library/probe/data.ts'
import { CAUSE_PATHS, type CauseRow, type FindingRow } from '../../../protocol/renders.ts'
import type { CallStack } from '../../react/call-stack.ts'
import { storeName } from '../store-wakes.ts'
import type { FoundCause } from '../causes.ts'
import type { FoundFault } from '../verdict.ts'
import { nameFinding } from '../waste.ts'

/** A cause that holds no change, store or fiber. Its paths are spelt, and redacted, when it is sent. */
export interface KeptCause extends CauseRow {
  paths?: Keys[]
  /** The name that `redact` knows the store by. */
  holder?: string
  /** Becomes `at` when the row is built, which keeps reading it out of the app's commit. */
  stack?: CallStack
}

const NO_NAMES: string[] = []

export function keepCause(cause: FoundCause, agent: Agent): KeptCause {
  const { kind } = cause
  switch (kind) {
    case 'store': {
      const { list } = cause.paths
      // Always a copy: a store's cause that waits for another render can still gain paths.
      const paths = list.slice(0, CAUSE_PATHS)
      const entries = cause.changes.map(agent.entryOf)
      return {
        kind,
        names: NO_NAMES,
        paths,
        holder: cause.store.name,
        more: list.length - paths.length,
        store: storeName(cause.store),
        action: cause.action,
        entries: entries.includes(undefined)
          ? entries.filter((id) => id !== undefined)
          : (entries as number[]),
        inexact: !cause.exact && list.length > 1,
      }
    }
    case 'props':
      return {
        kind,
        names: cause.names.slice(0, CAUSE_PATHS),
        more: Math.max(0, cause.names.length - CAUSE_PATHS),
      }
    case 'state':
      return { kind, names: cause.names?.slice(0, CAUSE_PATHS) ?? NO_NAMES, hook: cause.hook }
    case 'self':
      return { kind, names: cause.names ?? NO_NAMES }
    case 'context':
      return { kind, names: [cause.name] }
    case 'parent':
      return { kind, names: [cause.component] }
    case 'external':
      return { kind, names: cause.handles ?? [], closed: cause.closed || undefined }
    default:
      return { kind, names: NO_NAMES }
  }
}

export function causeRow(kept: KeptCause, agent: Agent): CauseRow {
  const { kind, paths, holder, changes, store, action } = kept
  const spell = (name: string) => (kind === 'state' ? agent.key(name) : agent.text(name))
  const names = paths?.map((path) => agent.path(path, holder)) ?? kept.names.map(spell)
  const row: KeptCause = { ...kept, names }
  if (paths || kept.stack) row.paths = row.holder = row.stack = undefined
  if (changes?.length) row.changes = changes.map((key) => key && agent.key(key))
  if (store !== undefined) row.store = agent.text(store)
  if (action !== undefined) row.action = agent.text(action)
  return row
}

export const keepFindings = (findings: readonly FoundFault[], agent: Agent): FindingRow[] =>
  findings.map((finding) => nameFinding(finding, (path) => agent.path(path, finding.storeCause?.store)))

export const findingRows = (findings: readonly FindingRow[], agent: Agent): FindingRow[] =>
  findings.map((finding) => ({
    ...finding,
    names: finding.names.map((name) => agent.text(name)),
    doubt: finding.doubt && agent.text(finding.doubt),
  }))
