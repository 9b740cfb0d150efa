/** A 50-bit hash, which leaves room to add an index and stay a safe integer. It is the same in every tab and release. */
export function hashText(text: string): number {
  let low = 0x811c9dc5
  let high = 0x1b873593
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index)
    low = Math.imul(low ^ code, 0x01000193)
    high = Math.imul(high ^ code, 0x5bd1e995)
    high ^= high >>> 15
  }
  return (high >>> 14) * 2 ** 32 + (Math.imul(low ^ (low >>> 16), 0x45d9f3b) >>> 0)
}
