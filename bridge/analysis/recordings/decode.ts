/** The encoding that a byte-order mark names. Without one, JSON starts in ASCII, so zero bytes give UTF-16 away. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le'
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be'
  return 'utf-8'
}

/** Whether it begins as JSON does, in any encoding: with a bracket, after a byte-order mark, zero bytes and spaces. */
const beginsAsJson = (bytes: Uint8Array): boolean =>
  /^(\xef\xbb\xbf|\xff\xfe|\0*\xfe\xff)*[\0\s]*[[{][\0\s]*["[\]{}]/.test(
    String.fromCharCode(...bytes.subarray(0, 200)),
  )

function decode(bytes: Uint8Array, kind: string): string {
  const start = String.fromCharCode(...bytes.subarray(0, 4))
  if (start.startsWith('PK') || start.startsWith('\x1f\x8b'))
    throw new Error(`it is compressed, so it is not a ${kind}. If it holds one, unpack it first.`)
  try {
    if (/^(\xff\xfe\0\0|\0\0)/.test(start)) throw new Error('UTF-32, or no text.')
    // As a stream, so that a file which is cut off inside a character is reported as cut off.
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes, { stream: true })
  } catch (cause) {
    if (!beginsAsJson(bytes)) throw new Error(`it is not JSON, so it is not a ${kind}.`, { cause })
    throw new Error(
      'it is not text in UTF-8 or UTF-16. If an editor saved it in another encoding, save it as UTF-8.',
      { cause },
    )
  }
}

/** Whether the text ends inside a string, an object or an array. */
function isCutOff(text: string): boolean {
  let depth = 0
  let inString = false
  for (let at = 0; at < text.length; at++) {
    const character = text[at]
    if (character === '"') inString = !inString
    else if (inString) at += character === '\\' ? 1 : 0
    else if (character === '{' || character === '[') depth++
    else if (character === '}' || character === ']') depth--
  }
  return inString || depth > 0
}

/** A file's JSON. What it throws completes "… cannot be opened: ". */
export function readJson(bytes: Uint8Array, kind = 'recording'): unknown {
  // Trimming also takes a second byte-order mark.
  const text = decode(bytes, kind).trim()
  if (!text) throw new Error('it is empty.')
  try {
    return JSON.parse(text)
  } catch (error) {
    if (!/^[[{]/.test(text)) throw new Error(`it is not JSON, so it is not a ${kind}.`, { cause: error })
    if (isCutOff(text)) throw new Error('it is cut off. Save or send it again.', { cause: error })
    throw new Error(`its JSON is damaged (${(error as Error).message}).`, { cause: error })
  }
}
