import { interactionOf, type LoggedInteraction } from '../../../bridge/analysis/report/interactions.ts'
import type { LoggedRender } from '../../../bridge/analysis/report/renders.ts'
import { findRow } from '../../../bridge/protocol/tables.ts'
import type { Row } from '../../../bridge/protocol/topics.ts'

/** Events that come in a stream while the person drags or scrolls. */
const STREAMED = /^(drag|dragover|scroll|wheel|resize)$|move$/
const UNREPEATABLE =
  /^(async|load|message|selectionchange|blur)$|^(focus|animation|transition)|(over|out|enter|leave)$/
/** A longer pause ends a stream. */
const PAUSE_MS = 1000

/** An interaction with the replies that it waited for, or a stream of them as one. Its times are then the slowest one's. */
export interface Gesture extends LoggedInteraction {
  /** The ids of its interactions. */
  readonly members: readonly number[]
  /** How often its event happened. */
  readonly times: number
  /** The milliseconds from its event to each reply, by that one's id. */
  readonly replies: ReadonlyMap<number, number>
}

/** Whether the person did this once and could do it again, unlike a timer's tick or a move of the pointer. */
export const isDeliberate = ({ event }: { event: string }): boolean =>
  !STREAMED.test(event) && !UNREPEATABLE.test(event)

const inLogOrder = (parts: readonly LoggedInteraction[]): LoggedRender[] =>
  parts.length === 1
    ? parts[0]!.renders
    : parts
        .flatMap(({ renders }) => renders)
        .sort((a, b) => a.commit.id - b.commit.id || a.position - b.position)

/** Alike commits share a row, and then one interaction stands for them all. */
const timesOf = ({ renders }: LoggedInteraction): number =>
  renders.reduce((least, { weight }) => Math.min(least, weight), renders[0]?.weight ?? 1)

const countUnlisted = (parts: readonly LoggedInteraction[]): number =>
  parts.reduce((sum, { unlisted }) => sum + unlisted, 0)

/** Each interaction that is no reply, with its replies and theirs. A submit that only sends a request is one too. */
function storiesOf(
  interactions: readonly LoggedInteraction[],
  triggers: readonly Row<'triggers'>[],
): Gesture[] {
  const stories = new Map<number, LoggedInteraction[]>()
  for (const next of interactions.toSorted((a, b) => a.time - b.time)) {
    let first = findRow(triggers, next.replyTo)
    // Ids come from a page or a file, so only an earlier one is followed.
    while (first?.replyTo !== undefined && first.replyTo < first.id && findRow(triggers, first.replyTo))
      first = findRow(triggers, first.replyTo)
    if (!first || first.id === next.id)
      stories.set(next.id, [next, ...(stories.get(next.id)?.slice(1) ?? [])])
    else if (!stories.get(first.id)?.push(next)) stories.set(first.id, [interactionOf(first), next])
  }
  return [...stories.values()]
    .map((story): Gesture => {
      const [first, ...replies] = story as [LoggedInteraction, ...LoggedInteraction[]]
      return {
        ...first,
        members: story.map(({ id }) => id),
        times: isDeliberate(first) ? 1 : timesOf(first),
        replies: new Map(replies.map(({ id, time }) => [id, Math.max(0, time - first.time)])),
        renders: inLogOrder(story),
        unlisted: countUnlisted(story),
      }
    })
    .sort((a, b) => a.time - b.time)
}

function join(run: readonly Gesture[]): Gesture {
  const first = run[0]!
  if (run.length === 1) return first
  const { ms, settledMs, parts } = run.reduce((slowest, next) =>
    (next.ms ?? -1) > (slowest.ms ?? -1) ? next : slowest,
  )
  return {
    ...first,
    ms,
    settledMs,
    parts,
    members: run.flatMap(({ members }) => members),
    times: run.reduce((sum, { times }) => sum + times, 0),
    replies: new Map(run.flatMap(({ replies }) => [...replies])),
    target: run.every(({ target }) => target === first.target) ? first.target : null,
    renders: inLogOrder(run),
    unlisted: countUnlisted(run),
  }
}

/** The interactions in the order of their events, with the twenty moves of one drag as one, and a submit with its replies. */
export function* gesturesOf(
  interactions: readonly LoggedInteraction[],
  triggers: readonly Row<'triggers'>[],
): Generator<Gesture> {
  let run: Gesture[] = []
  for (const next of storiesOf(interactions, triggers)) {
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
