import { hasKey, isContainer, keysOf, readPath, startsWith, type Keys, type Patch } from '../core/internal.ts'

/**
 * Patches that give the other tabs what `state` has at the `written` paths, as far as those are `synced`. A plain value
 * that differs from `start` is left out, since a change has carried it already.
 */
export function overwrites(written: Keys[], synced: Keys[], start: object, state: object): Patch[] {
  return written
    .flatMap((path) =>
      synced.flatMap((own) => (startsWith(path, own) ? [path] : startsWith(own, path) ? [own] : [])),
    )
    .flatMap((path) => (path.length ? [path] : keysOf({ ...state }).map((key) => [key])))
    .flatMap((path): Patch[] => {
      const [holder, value] = [readPath(state, path.slice(0, -1)), readPath(state, path)]
      if (!isContainer(holder) || !(isContainer(value) || Object.is(value, readPath(start, path)))) return []
      return [
        hasKey(holder, path.at(-1))
          ? { op: 'set', path, value, existed: true }
          : { op: 'delete', path, previous: value },
      ]
    })
}
