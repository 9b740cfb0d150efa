import { sameFields } from '../../../values/likeness.ts'
import type { Driver } from '../../foreign/types.ts'
import { COMMIT, type Peer } from '../../redux-devtools/messages.ts'

export function valtioDriver({ ask, sourceHas }: Peer): Driver | undefined {
  if (!sourceHas('proxy() support')) return
  const read = (): unknown => ask(COMMIT)
  return {
    library: 'valtio',
    read,
    tracksReads: true,
    isEcho: sameFields,
    translator: (tools) => tools.valtioTranslator(read),
    writer: (tools) => tools.valtioWriter(ask),
  }
}
