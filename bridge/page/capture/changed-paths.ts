import { normalKey, startsWith, type Keys } from '../../../library/probe/data.ts'

/** With more changed paths than this, an index pays: one write can change 10,000 rows, and each row's hook asks. */
const FEW_PATHS = 30

/** For the paths that share their first keys: those that end there, and the others by their next key. */
interface Branches {
  readonly ending: Keys[]
  readonly byKey: Map<unknown, Keys[]>
}

const indexes = new WeakMap<readonly Keys[], Branches>()

function branchesOf(paths: readonly Keys[], depth: number): Branches {
  let branches = indexes.get(paths)
  if (branches) return branches
  indexes.set(paths, (branches = { ending: [], byKey: new Map() }))
  for (const path of paths) {
    const key = normalKey(path[depth])
    if (path.length === depth) branches.ending.push(path)
    else if (!branches.byKey.get(key)?.push(path)) branches.byKey.set(key, [path])
  }
  return branches
}

function along(paths: readonly Keys[], read: Keys, depth: number): readonly Keys[] {
  if (depth === read.length || !paths.length) return paths
  const { ending, byKey } = branchesOf(paths, depth)
  return [...ending, ...along(byKey.get(normalKey(read[depth])) ?? [], read, depth + 1)]
}

/** The changed paths that lie at, above or below one of the paths that were read. */
export const meeting = (changed: readonly Keys[], reads: readonly Keys[]): Keys[] =>
  changed.length > FEW_PATHS
    ? [...new Set(reads.flatMap((read) => along(changed, read, 0)))]
    : changed.filter((path) => reads.some((read) => startsWith(path, read) || startsWith(read, path)))
