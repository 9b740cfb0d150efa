/** Our frames, React's and a state library's come first, and can be some twenty. */
const FRAMES = 40

/** Where the code is now. Taking it is cheap, and writing it as text is not, so that waits until it is read. */
export class CallStack {
  /** Until it is read, this holds the functions of its frames, and all that they hold. */
  private error: Error | undefined
  private known = ''

  constructor(frames = FRAMES) {
    const { stackTraceLimit } = Error
    const limited = stackTraceLimit !== undefined
    if (limited) Reflect.set(Error, 'stackTraceLimit', frames)
    this.error = new Error()
    if (limited) Reflect.set(Error, 'stackTraceLimit', stackTraceLimit)
  }

  get text(): string {
    if (this.error) this.known = textOf(this.error)
    this.error = undefined
    return this.known
  }
}

/** An app's `Error.prepareStackTrace` may give anything, or throw. */
export function textOf(error: Error): string {
  try {
    const { stack } = error
    return typeof stack === 'string' ? stack : ''
  } catch {
    return ''
  }
}
