export const MASK = '‹redacted›'
/** A shorter secret is masked only as a whole word, or each "a" in the app would be. */
const STEM = 4
/** A shorter start of a password is hidden only where it is a whole value, or "test" and "admin" would go everywhere. */
const TELLING_START = 6
const isWordAt = (text: string, at: number): boolean => /[\p{L}\p{N}]/u.test(text[at] ?? '')

/** A PIN or a salary. Hiding each 0 or 7 in the app would hide nothing of worth, and much else. */
const isTelling = (number: unknown): boolean => /\d\D?\d\D?\d/.test(`${number}`)
const isNumber = (value: unknown): value is number | bigint =>
  typeof value === 'number' || typeof value === 'bigint'

/** The strings and numbers that never leave the page. */
export interface Secrets {
  /** Grows with each new secret, so that a caller can tell that its output is out of date. */
  count(): number
  /** Takes a string, or a number that is telling enough. Any other value is passed over. */
  add(secret: unknown): void
  /** The same for a key, which may be an everyday word and so is masked only as a whole one. */
  addKey(key: unknown): void
  /** The same for what a password field holds. One that is not `finished` is still being typed. */
  addPassword(text: string, finished: boolean): void
  has(value: unknown): boolean
  /** A slice of the text with its secrets masked, also those that cross the slice's ends. */
  mask(text: string, from?: number, to?: number): string
  /** The same for a stack or a script's address. Nobody has typed those, so a mask there would only give a password away. */
  maskCode(text: string): string
}

/** A text as it is, and as it is spelt inside stored JSON or a path, and inside an address. */
function spellings(text: string): string[] {
  const inJson = JSON.stringify(text).slice(1, -1)
  // Half a surrogate pair cannot be in an address.
  if (/\p{Surrogate}/u.test(text)) return [text, inJson]
  return [text, inJson, encodeURIComponent(text), encodeURI(text)]
}

export function createSecrets(): Secrets {
  const anywhere = new Set<string>()
  const wholeWords = new Set<string>()
  /** The lengths of the secrets that begin with each stem. */
  const lengths = new Map<string, Set<number>>()
  const passwordStarts = new Set<string>()
  /** The secrets that no rule names. */
  const typedOnly = new Set<string>()
  let inCode = false
  let longest = 0

  function index(secret: string, among: Set<string>, typed = false): void {
    if (!secret.trim() || (among.has(secret) && (typed || !typedOnly.has(secret)))) return
    for (const spelling of spellings(secret)) {
      if (typed) typedOnly.add(spelling)
      else typedOnly.delete(spelling)
      const stem = spelling.slice(0, STEM)
      among.add(spelling)
      lengths.set(stem, (lengths.get(stem) ?? new Set<number>()).add(spelling.length))
      longest = Math.max(longest, spelling.length)
    }
  }

  function isSecretAt(text: string, at: number, length: number): boolean {
    if (at + length > text.length) return false
    const part = text.slice(at, at + length)
    if (inCode && typedOnly.has(part)) return false
    if (anywhere.has(part)) return true
    return wholeWords.has(part) && !isWordAt(text, at - 1) && !isWordAt(text, at + length)
  }

  function longestAt(text: string, at: number): number {
    let found = 0
    for (let length = 1; length < STEM; length++) if (isSecretAt(text, at, length)) found = length
    for (const length of lengths.get(text.slice(at, at + STEM)) ?? []) {
      if (length > found && isSecretAt(text, at, length)) found = length
    }
    return found
  }

  function addKey(key: unknown): void {
    if (typeof key !== 'string' && !isNumber(key)) return
    const isSmallNumber = (isNumber(key) || /^\d+$/.test(key)) && !isTelling(key)
    if (!isSmallNumber) index(`${key}`, wholeWords)
  }

  const count = (): number => anywhere.size + wholeWords.size + passwordStarts.size
  const setFor = (secret: string): Set<string> => (secret.length < STEM ? wholeWords : anywhere)

  function mask(text: string, from = 0, to = text.length): string {
    if (!inCode && passwordStarts.has(text)) return MASK
    if (!longest) return text.slice(from, to)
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
  }

  return {
    count,
    addKey,
    add(secret) {
      if (typeof secret === 'string') index(secret, setFor(secret))
      else addKey(secret)
    },
    addPassword(text, finished) {
      if (finished || text.length >= TELLING_START) index(text, setFor(text), true)
      else if (text) passwordStarts.add(text)
    },
    has(value) {
      if (!count()) return false
      const text = isNumber(value) && isTelling(value) ? `${value}` : value
      return (
        typeof text === 'string' && (anywhere.has(text) || wholeWords.has(text) || passwordStarts.has(text))
      )
    },
    mask,
    maskCode(text) {
      if (anywhere.size + wholeWords.size <= typedOnly.size) return text
      inCode = true
      const masked = mask(text)
      inCode = false
      return masked
    },
  }
}
