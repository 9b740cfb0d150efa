import type { LoggedInteraction } from '../../../bridge/analysis/report/interactions.ts'

/** Events that come in a stream while the person drags or scrolls. */
const STREAMED = /^(drag|dragover|scroll|wheel|resize)$|move$/
const UNREPEATABLE =
  /^(async|load|message|selectionchange|blur)$|^(focus|animation|transition)|(over|out|enter|leave)$/
/** A longer pause ends a stream. */
const PAUSE_MS = 1000

/** An interaction, or a stream of them as one. Then `ms` is that of the slowest. */
export interface Gesture extends LoggedInteraction {
  /** The ids of its interactions. */
  readonly members: readonly number[]
}

/** Whether the person did this once and could do it again, unlike a timer's tick or a move of the pointer. */
export const isDeliberate = ({ event }: { event: string }): boolean =>
  !STREAMED.test(event) && !UNREPEATABLE.test(event)

function join(run: readonly LoggedInteraction[]): Gesture {
  const [first, members] = [run[0]!, run.map(({ id }) => id)]
  if (run.length === 1) return { ...first, members }
  return {
    ...first,
    members,
    target: run.every(({ target }) => target === first.target) ? first.target : null,
    ms: run.reduce<number | null>((most, { ms }) => (ms === null ? most : Math.max(most ?? 0, ms)), null),
    renders: run
      .flatMap(({ renders }) => renders)
      .sort((a, b) => a.commit.id - b.commit.id || a.position - b.position),
  }
}

/** The interactions in the order of their events, with the twenty moves of one drag as one. */
export function* gesturesOf(interactions: readonly LoggedInteraction[]): Generator<Gesture> {
  let run: LoggedInteraction[] = []
  for (const next of interactions.toSorted((a, b) => a.time - b.time)) {
    const last = run.at(-1)
    if (
      last &&
      !(last.event === next.event && STREAMED.test(next.event) && next.time - last.time < PAUSE_MS)
    ) {
      yield join(run)
      run = []
    }
    run.push(next)
  }
  if (run.length) yield join(run)
}
