import { createContext, useCallback, useContext, useEffect, useRef, useState } from 'react'
import { useStore } from 'zustand'
import type { Client } from '../../bridge/protocol/client.ts'
import {
  commands,
  type CommandName,
  type Input,
  type Output,
  type Row,
  type TableName,
} from '../../bridge/protocol/topics.ts'
import { writeClipboard } from '../clipboard.ts'
import { currentSource, reasonOf, showMessage, type Model, type PanelState } from './model.ts'
import { findRow, rowsOf } from '../../bridge/protocol/tables.ts'
import type { Source } from './source.ts'

export const ModelContext = createContext<Model>(null!)
/** Makes a part of the panel show another source than the current one. */
export const SourceKey = createContext<string | undefined>(undefined)

export const useModel = (): Model => useContext(ModelContext)
export const usePanel = <T>(select: (state: PanelState) => T): T => useStore(useModel(), select)

export function useSource<T>(select: (source: Source | undefined) => T): T {
  const key = useContext(SourceKey)
  return usePanel((state) =>
    select(key ? state.sources.find((source) => source.key === key) : currentSource(state)),
  )
}

/** A table's rows in the order of their ids. The array changes only when the table does. */
export const useTable = <Name extends TableName>(name: Name): readonly Row<Name>[] =>
  useSource((source) => rowsOf(source?.tables, name))

export const useRow = <Name extends TableName>(
  name: Name,
  id: number | null | undefined,
): Row<Name> | undefined => useSource((source) => findRow(rowsOf(source?.tables, name), id))

export const useOmitted = (name: TableName): number =>
  useSource((source) => source?.tables[name]?.omitted ?? 0)

export const useStatus = (): Row<'status'> | undefined => useTable('status')[0]

/** False in a recording, for a write under `readOnly`, and for a command that the page's release lacks. */
export const useCan = (command: CommandName): boolean =>
  useSource(
    (source) =>
      !!source?.commands.includes(command) &&
      !(commands[command].writes && rowsOf(source.tables, 'status')[0]?.readOnly),
  )

const unconnected: Client['request'] = () => Promise.reject(new Error('storelens: no page is connected.'))

/** Sends a command. The promise rejects with the reason, for the caller to show. */
export const useRequest = (): Client['request'] => useSource((source) => source?.request ?? unconnected)

type Run = <Name extends CommandName>(command: Name, input: Input<Name>) => Promise<Output<Name> | undefined>

/** Sends a command. The panel shows a failure by itself, and the promise then gives `undefined`. */
export function useCommand(): Run {
  const model = useModel()
  const request = useRequest()
  return useCallback<Run>(
    (command, input) =>
      request(command, input).catch((error: unknown) => {
        showMessage(model, 'bad', reasonOf(error))
        return undefined
      }),
    [model, request],
  )
}

export interface Query<Data> {
  data?: Data
  error?: string
}

/**
 * The reply to a command that only reads; with no input, nothing is asked. It is asked again when `version`
 * changes, one request at a time, and the last reply to the same input stays until the next is there.
 */
export function useQuery<Name extends CommandName>(
  command: Name,
  input: Input<Name> | undefined,
  version?: unknown,
): Query<Output<Name>> {
  const request = useRequest()
  const question = JSON.stringify(input) as string | undefined
  const [reply, setReply] = useState<Query<Output<Name>> & { question?: string; from?: unknown }>({})
  const queue = useRef(Promise.resolve())
  useEffect(() => {
    if (question === undefined) return
    let wanted = true
    queue.current = queue.current.then(async () => {
      if (!wanted) return
      try {
        setReply({
          question,
          from: request,
          data: await request(command, JSON.parse(question) as Input<Name>),
        })
      } catch (error) {
        setReply({ question, from: request, error: reasonOf(error) })
      }
    })
    return () => {
      wanted = false
    }
  }, [request, command, question, version])
  return reply.question === question && reply.from === request ? reply : {}
}

/**
 * Like `useState`, but it lasts while another tab shows. Start the name with the view's: `'renders.mode'`.
 * A recording has its own, so it opens the same whatever was done with the live page.
 */
export function useViewState<T>(ownName: string, initial: T): [T, (value: T) => void] {
  const model = useModel()
  const name = useSource((source) => (source?.kind === 'recording' ? `${source.key} ${ownName}` : ownName))
  const held = usePanel((state) => state.viewState[name]) as T | undefined
  const set = useCallback(
    (value: T) =>
      model.update((state) => {
        state.viewState[name] = value
      }),
    [model, name],
  )
  return [held === undefined ? initial : held, set]
}

/** Puts text on the clipboard and says so. `what` completes "Copied …". */
export function useCopy(): (text: string | Promise<string>, what: string) => void {
  const model = useModel()
  return useCallback(
    (text, what) =>
      void Promise.resolve(text)
        .then(writeClipboard)
        .then(
          () => showMessage(model, 'plain', `Copied ${what}`),
          (error: unknown) => showMessage(model, 'bad', reasonOf(error)),
        ),
    [model],
  )
}
