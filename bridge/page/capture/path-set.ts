import { formatPath, type Keys } from '../../../library/probe/data.ts'

/** Paths in the order in which they came, each once. Most sets get one path, which is never spelt. */
export class PathSet {
  list: Keys[] = []
  private spellings?: Set<string>

  add(path: Keys): void {
    if (!this.list.length) return void (this.list = [path])
    const spellings = (this.spellings ??= new Set(this.list.map(formatPath)))
    if (spellings.size < spellings.add(formatPath(path)).size) this.list.push(path)
  }
}
