import type { StorePart } from '../../../library/probe/types.ts'
import { LONGEST_LOG } from '../../protocol/limits.ts'

/** The actions that have not returned. Most return before the next starts, and never reach the Map. */
export class OpenCalls<Call extends { callId: number; store: StorePart }> {
  private newest: Call | undefined
  private readonly earlier = new Map<number, Call>()

  add(call: Call): void {
    if (this.newest) this.earlier.set(this.newest.callId, this.newest)
    this.newest = call
    // A promise that never settles must not be held for ever.
    if (this.earlier.size > LONGEST_LOG) this.earlier.delete(this.earlier.keys().next().value!)
  }

  get(callId: number, store: StorePart): Call | undefined {
    const call = this.newest?.callId === callId ? this.newest : this.earlier.get(callId)
    return call?.store === store ? call : undefined
  }

  delete(call: Call): void {
    if (call === this.newest) this.newest = undefined
    else this.earlier.delete(call.callId)
  }

  /** Oldest first. */
  all(): Call[] {
    return this.newest ? [...this.earlier.values(), this.newest] : [...this.earlier.values()]
  }
}
