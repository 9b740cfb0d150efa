import type { Driver } from '../../foreign/types.ts'
import type { Peer } from '../../redux-devtools/messages.ts'

/** jotai-devtools keeps a flag of its own on the connection. */
export const isJotai = (connection: object): boolean => 'shouldInit' in connection

export function jotaiDriver({ ask, connection, sourceHas, actionIds }: Peer): Driver | undefined {
  if (!isJotai(connection)) return
  return sourceHas('IMPORT_STATE')
    ? { library: 'jotai', isEcho: Object.is, writer: (tools) => tools.atomWriter(ask) }
    : { library: 'jotai', writer: (tools) => tools.atomsWriter(ask, actionIds) }
}
