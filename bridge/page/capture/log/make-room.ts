// Which commits a full log folds, and which it drops.
import { logBytes, TABLE_ROWS } from '../../../protocol/limits.ts'
import { renderLimits } from '../../../protocol/renders.ts'
import type { KeptCommit } from './kept-commit.ts'

/** How much of the log something takes, or may take. */
export interface Size {
  commits: number
  renders: number
  bytes: number
}

export interface CommitActions {
  /** Whether a person did it, or waited for it. */
  isPrompted(commit: KeptCommit): boolean
  /** The same for two commits of which one can stand for the other. With none, it is never folded. */
  signatureOf(commit: KeptCommit): string | undefined
  fold(commit: KeptCommit, into: KeptCommit): void
  drop(commit: KeptCommit): void
}

/** Room is made each time that the log has grown by this share. */
const SPARE = 0.05
/** Folding goes on until this share is left, because each row that gains a repeat is sent again. */
const AFTER_FOLDING = 0.5
/** The newest commits, which somebody is likely to open, stay as they are. */
const NEWEST = 0.25
/** What a person did may take this many times `limit` in commits, and this share of all rows and bytes. */
const PROMPTED_COMMITS = 5
const PROMPTED_SHARE = 0.75

export const noSize = (): Size => ({ commits: 0, renders: 0, bytes: 0 })

export function grow(size: Size, { renders, bytes }: KeptCommit, sign: 1 | -1 = 1): Size {
  size.commits += sign
  size.renders += sign * renders.length
  size.bytes += sign * bytes
  return size
}

const sizeOf = (commits: Iterable<KeptCommit>): Size =>
  [...commits].reduce((size, commit) => grow(size, commit), noSize())

const fits = (size: Size, room: Size, share: number): boolean =>
  size.commits <= Math.ceil(room.commits * share) &&
  size.renders <= room.renders * share &&
  size.bytes <= room.bytes * share

/** Rows that the log can have in all. */
export const mostCommits = (limit: number): number => Math.min(TABLE_ROWS, (1 + PROMPTED_COMMITS) * limit)

/** What timers and feeds may take. Past this, commits of any kind are folded. */
export const usualRoom = (limit: number, isAsked: boolean): Size => ({
  commits: limit,
  renders: renderLimits(limit).log,
  bytes: logBytes(isAsked, limit),
})

export const needsRoom = (grown: Size, room: Size): boolean =>
  grown.commits > room.commits * SPARE || !fits(grown, room, SPARE)

/** All but the newest, of which the last is always one. */
function olderOf(commits: readonly KeptCommit[], room: Size): KeptCommit[] {
  const newest = noSize()
  const last = commits.findLastIndex((commit) => !fits(grow(newest, commit), room, NEWEST))
  return commits.slice(0, Math.min(last + 1, commits.length - 1))
}

/** Returns the size of what is left. */
function fit(commits: readonly KeptCommit[], foldPast: Size, dropPast: Size, actions: CommitActions): Size {
  const size = sizeOf(commits)
  if (fits(size, foldPast, 1 - SPARE)) return size
  const older = new Set(olderOf(commits, foldPast))
  const firsts = new Map<string | undefined, KeptCommit>()
  for (const commit of older) {
    if (fits(size, foldPast, AFTER_FOLDING)) break
    const signature = actions.signatureOf(commit)
    const first = firsts.get(signature)
    if (first) {
      actions.fold(commit, first)
      older.delete(commit)
      grow(size, commit, -1)
    } else if (signature !== undefined) firsts.set(signature, commit)
  }
  // The findings lose least with a commit that stands for no other.
  for (const commit of [...older].sort((a, b) => a.repeats - b.repeats)) {
    if (fits(size, dropPast, 1 - SPARE)) break
    actions.drop(commit)
    grow(size, commit, -1)
  }
  return size
}

/** `commits` are oldest first. What a person did has room of its own, so that no timer or feed can push it out. */
export function makeRoom(commits: readonly KeptCommit[], room: Size, actions: CommitActions): void {
  const [prompted, others]: [KeptCommit[], KeptCommit[]] = [[], []]
  for (const commit of commits) (actions.isPrompted(commit) ? prompted : others).push(commit)
  const most: Size = {
    commits: Math.min(PROMPTED_COMMITS * room.commits, TABLE_ROWS * PROMPTED_SHARE),
    renders: renderLimits(room.commits).prompted,
    bytes: room.bytes * PROMPTED_SHARE,
  }
  const foldPast = { ...room, commits: Math.min(room.commits, most.commits), bytes: most.bytes }
  const taken = fit(prompted, foldPast, most, actions)
  const left = {
    ...room,
    commits: Math.min(room.commits, TABLE_ROWS * (1 - SPARE) - taken.commits),
    bytes: room.bytes - taken.bytes,
  }
  fit(others, left, left, actions)
}
