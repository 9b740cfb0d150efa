export const MASK = '‹redacted›'
/** A shorter secret is masked only as a whole word, or each "a" in the app would be. */
const STEM = 4
const isWordAt = (text: string, at: number): boolean => /[\p{L}\p{N}]/u.test(text[at] ?? '')

/** A PIN or a salary. Hiding each 0 or 7 in the app would hide nothing of worth, and much else. */
const isTelling = (value: unknown): boolean =>
  (typeof value === 'number' || typeof value === 'bigint') && /\d\D?\d\D?\d/.test(`${value}`)

/** The strings and numbers that never leave the page. */
export interface Secrets {
  /** Grows with each new secret, so that a caller can tell that its output is out of date. */
  count(): number
  /** Takes a string, or a number that is telling enough. Any other value is passed over. */
  add(secret: unknown): void
  has(value: unknown): boolean
  /** A slice of the text with its secrets masked, also those that cross the slice's ends. */
  mask(text: string, from?: number, to?: number): string
}

export function createSecrets(): Secrets {
  const secrets = new Set<string>()
  const numbers = new Set<unknown>()
  /** The lengths of the secrets that begin with each stem. */
  const lengths = new Map<string, Set<number>>()
  let longest = 0

  function index(secret: string): void {
    const stem = secret.slice(0, STEM)
    secrets.add(secret)
    lengths.set(stem, (lengths.get(stem) ?? new Set<number>()).add(secret.length))
    longest = Math.max(longest, secret.length)
  }

  function longestAt(text: string, at: number): number {
    let found = 0
    for (let length = 1; length < STEM; length++) {
      const isSecret = at + length <= text.length && secrets.has(text.slice(at, at + length))
      if (isSecret && !isWordAt(text, at - 1) && !isWordAt(text, at + length)) found = length
    }
    for (const length of lengths.get(text.slice(at, at + STEM)) ?? []) {
      if (length >= STEM && length > found && secrets.has(text.slice(at, at + length))) found = length
    }
    return found
  }

  return {
    count: () => secrets.size + numbers.size,
    add(secret) {
      if (isTelling(secret)) numbers.add(secret)
      if (typeof secret !== 'string' || !secret.trim() || secrets.has(secret)) return
      index(secret)
      // As it is spelt inside stored JSON, and inside a path.
      index(JSON.stringify(secret).slice(1, -1))
    },
    has: (value) => (typeof value === 'string' ? secrets.has(value) : numbers.has(value)),
    mask(text, from = 0, to = text.length) {
      if (!secrets.size) return text.slice(from, to)
      let masked = ''
      let hiddenUntil = 0
      let hiding = false
      for (let at = Math.max(0, from - longest); at < Math.min(to, text.length); at++) {
        hiddenUntil = Math.max(hiddenUntil, at + longestAt(text, at))
        if (at < from) continue
        if (at >= hiddenUntil) masked += text[at]
        else if (!hiding) masked += MASK
        hiding = at < hiddenUntil
      }
      return masked
    },
  }
}
