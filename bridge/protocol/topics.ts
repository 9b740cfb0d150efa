import { adaptersCommands, adaptersTables } from './adapters.ts'
import type { Command } from './command.ts'
import { coreCommands, coreTables } from './core.ts'
import { matchesCommands, matchesTables } from './matches.ts'
import { persistCommands, persistTables } from './persist.ts'
import { placesCommands, placesTables } from './places.ts'
import { profileTables } from './profile.ts'
import { rendersCommands, rendersTables } from './renders.ts'
import type { Infer, Shape } from './shape.ts'
import { stacksTables } from './stacks.ts'
import { stepsTables } from './steps.ts'
import { triggersCommands, triggersTables } from './triggers.ts'
import { undoCommands, undoTables } from './undo.ts'

const listTables = () =>
  ({
    ...coreTables,
    ...rendersTables,
    ...triggersTables,
    ...placesTables,
    ...stacksTables,
    ...profileTables,
    ...stepsTables,
    ...persistTables,
    ...undoTables,
    ...matchesTables,
    ...adaptersTables,
  }) satisfies Record<string, Shape<{ id: number }>>

/** The shape of each table's rows. Only the panel checks them, so the agent's bundle can leave them out. */
export const tables = /* @__PURE__ */ listTables()

export const commands = {
  ...coreCommands,
  ...rendersCommands,
  ...triggersCommands,
  ...placesCommands,
  ...persistCommands,
  ...undoCommands,
  ...matchesCommands,
  ...adaptersCommands,
} satisfies Record<string, Command>

export type TableName = keyof typeof tables
export type Row<Name extends TableName> = Infer<(typeof tables)[Name]>

export type CommandName = keyof typeof commands
export type Input<Name extends CommandName> = Infer<(typeof commands)[Name]['input']>
export type Output<Name extends CommandName> = (typeof commands)[Name] extends { output: infer S }
  ? Infer<S>
  : void
