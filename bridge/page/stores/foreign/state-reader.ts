import type { ChangeReader, StateView } from './foreign-change.ts'
import { fieldOf, isObject } from '../../values/read.ts'
import { actionIn, type Options } from '../redux-devtools/options.ts'

const WITHHELD = '(not sanitised yet)'

/** Turns one store's states and actions into what the panel gets. */
export interface StateReader extends ChangeReader {
  /** Always an object. */
  viewOf(state: unknown, index: number): object
}

/** For the moment before the agent's script has loaded. It runs no sanitiser, and a diff names only top-level keys. */
export const stopGapReader = ({ stateSanitizer, actionSanitizer }: Options): StateReader => ({
  ready: false,
  viewOf: (state) => (stateSanitizer ? { value: WITHHELD } : isObject(state) ? state : { value: state }),
  actionOf: (sent) => (actionSanitizer ? { type: WITHHELD } : actionIn(sent)),
  diff: (before, after) =>
    Object.keys(after).flatMap((key) => {
      const [previous, value] = [fieldOf(before, key), fieldOf(after, key)]
      return Object.is(previous, value) ? [] : { op: 'set', path: [key], previous, value, existed: true }
    }),
})

export class LazyView implements StateView {
  private made: object | undefined

  constructor(
    readonly state: unknown,
    private readonly reader: StateReader,
    private readonly index: number,
  ) {}

  get value(): object {
    const view = this.made ?? this.reader.viewOf(this.state, this.index)
    return this.reader.ready ? (this.made = view) : view
  }
}
