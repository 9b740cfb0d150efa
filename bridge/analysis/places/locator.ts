import { isTooling, packageOf, plainPath, projectPath, StorelensRoots } from './files.ts'
import { withoutQuery } from '../../protocol/script-links.ts'
import { PageScripts } from './page-scripts.ts'
import type { Script, Surroundings } from './script.ts'
import { SourceFile } from './source-file.ts'
import type { Position } from './text.ts'
import type { Evidence, Place, ResolverOptions, Resolution } from './types.ts'

/** A position of a script, with all that is known of it. */
export interface Located {
  /** `tooling` is an extension's or a bundler's code, and `unknown` a bundle with no map. */
  owner: 'app' | 'library' | 'tooling' | 'unknown'
  /** In its source if there is one, and else in its script. */
  place: Place
  library: string | null
  source?: SourceFile
  script?: Script
  inScript?: Place
  note?: string
}

export const resolutionOf = ({ place, library, source, inScript, note }: Located): Resolution => ({
  place,
  library,
  mapped: !!source,
  script: inScript,
  note,
})

export const nowhere = (note?: string): Resolution => ({ place: null, library: null, mapped: false, note })

/** Says where a position of a script came from, and whose code it is. */
export class Locator {
  readonly page: Surroundings
  readonly scripts: PageScripts
  /** By path, the sources of all maps that have been read. */
  readonly sources = new Map<string, SourceFile>()
  private readonly storelens = new StorelensRoots()
  /** Stacks share most of their frames. */
  private readonly known = new Map<string, Located>()

  constructor(readonly options: ResolverOptions) {
    const { load, root, pause = () => {} } = options
    this.page = {
      load,
      pause,
      mapFiles: [],
      roots: root ? [plainPath(root).replace(/\/?$/, '/')] : [],
      viteBase: undefined,
      onMap: ({ sources }) => sources.forEach((source) => this.notice(source)),
    }
    this.scripts = new PageScripts(this.page)
  }

  add({ scripts = [], maps = [] }: Evidence): void {
    this.scripts.add(scripts)
    this.page.mapFiles.unshift(...maps.filter((file) => !this.page.mapFiles.includes(file)).reverse())
    this.known.clear()
  }

  private notice(source: SourceFile): void {
    this.sources.set(source.file, source)
    this.storelens.notice(source.file)
  }

  inSource(source: SourceFile, position: Position): Located {
    const { file, ignored } = source
    const library = packageOf(file) ?? (this.storelens.has(file) ? 'storelens' : null)
    const owner = library ? 'library' : isTooling(file) || !file ? 'tooling' : ignored ? 'library' : 'app'
    return { owner, place: source.place(position), library, source, note: source.note }
  }

  /** For a place that is in a source already, by its absolute path. */
  async inFile({ file: address, ...position }: Place): Promise<Located> {
    const file = projectPath(address, { address: '', roots: this.page.roots })
    if (!this.sources.has(file)) {
      this.storelens.notice(file)
      const isApps = !packageOf(file) && !this.storelens.has(file)
      const isRead = this.options.stacksMapped && /\.[cm]?[jt]sx?$/.test(file) && isApps
      const loaded = isRead ? await this.page.load?.(plainPath(address), 'source').catch(() => {}) : undefined
      this.notice(new SourceFile(file, loaded?.text))
    }
    return this.inSource(this.sources.get(file)!, position)
  }

  async inScript(script: Script, { line, column }: Position): Promise<Located> {
    const { address } = script
    const inScript = { file: address, line, column }
    const found = await script.lookUp(inScript)
    if (found.note === undefined && found.mapping)
      return { ...this.inSource(found.mapping.source, found.mapping.original), script, inScript }
    const path = plainPath(address).replace(/^\.\//, '')
    this.storelens.notice(path)
    const library = packageOf(path) ?? (this.storelens.has(path) ? 'storelens' : null)
    const owner = library ? 'library' : found.note ? 'unknown' : 'tooling'
    return {
      owner,
      place: { ...inScript, file: withoutQuery(address) },
      library,
      script,
      inScript,
      note: found.note,
    }
  }

  async frame({ file, line, column }: Place): Promise<Located> {
    const place = { file, line, column }
    if (isTooling(file)) return { owner: 'tooling', place, library: null }
    if (this.options.stacksMapped) return this.inFile(place)
    const key = `${file}:${line}:${column}`
    if (!this.known.has(key))
      this.known.set(key, await this.inScript(await this.scripts.at(file, place), place))
    return this.known.get(key)!
  }
}
