import { importRecording } from '../../../bridge/analysis/recordings/import.ts'

export const asFile = (content: string | Uint8Array, name = 'bug.json') =>
  new File([content as BlobPart], name)

export const open = (content: string | Uint8Array) => importRecording(asFile(content))
