import type { Read } from '../../../library/probe/types.ts'
import type { ReadRow } from '../../protocol/core.ts'
import type { Context } from './context.ts'

export const ROW_READS = 50

export const encodeReads = ({ idOf, path, text }: Context, reads: Read[]): ReadRow[] =>
  reads
    .slice(0, ROW_READS)
    .map((read) =>
      'store' in read
        ? { store: idOf(read.store), path: path(read.path, read.store), keysOnly: read.keysOnly }
        : { computed: text(read.computed.name) },
    )
