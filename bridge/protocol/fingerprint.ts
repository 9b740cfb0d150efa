/** Enough to find a function's text in a script, without the text, which may hold a secret. */
export interface Fingerprint {
  /** Its first characters, up to any string or regular expression. */
  start: string
  length: number
  hash: number
}

const START = /^[^'"`/]{0,40}/

/** FNV-1a of a stretch of text. */
export function hashOf(text: string, from = 0, to = text.length): number {
  let hash = 0x811c9dc5
  for (let at = from; at < to; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193)
  return hash >>> 0
}

export const fingerprintOf = (code: string): Fingerprint => ({
  start: START.exec(code)![0],
  length: code.length,
  hash: hashOf(code),
})
