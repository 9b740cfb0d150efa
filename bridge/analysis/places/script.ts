import { baseName, isWebAddress, mapAddressOf, withoutQuery } from '../../protocol/script-links.ts'
import { SourceMap, type Mapping } from './source-map.ts'
import { Text, withoutBom, type Position } from './text.ts'
import type { MapFile, Pause } from './types.ts'
import type { Load, LoadedFile } from '../../protocol/script-files.ts'

/** What the scripts of one page share. */
export interface Surroundings {
  load: Load | undefined
  pause: Pause
  /** Newest first. */
  mapFiles: MapFile[]
  /** A chunk with no package in it does not show the project's root, so it is taken from the maps before. */
  roots: readonly string[]
  viteBase: string | undefined
  onMap(map: SourceMap): void
}

/** The map's answer, which may be that the code has no source, or why there is no answer. */
export type Lookup = { map: SourceMap; mapping: Mapping | undefined; note?: undefined } | { note: string }

export const causeOf = (error: unknown): string =>
  (error instanceof Error ? error.message : String(error)).replace(/\.$/, '')

function readDataAddress(address: string): string {
  const comma = address.indexOf(',')
  const data = address.slice(comma + 1)
  try {
    if (!address.slice(0, comma).endsWith(';base64')) return decodeURIComponent(data)
    const binary = atob(data)
    if (!/[^\0-\x7f]/.test(binary)) return binary
    const bytes = new Uint8Array(binary.length)
    for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at)
    return new TextDecoder().decode(bytes)
  } catch {
    throw new Error('its inline data is damaged')
  }
}

/** How many parts two paths have in common at their ends. */
function sharedEnd(a: string, b: string): number {
  const [first, second] = [a, b].map((path) => path.split(/[/\\]/).reverse()) as [string[], string[]]
  const differs = first.findIndex((part, index) => part !== second[index])
  return differs < 0 ? first.length : differs
}

/** One of the page's scripts, or a module that it evaluates. Its text and its map are each read once. */
export class Script {
  /** Known once it has been loaded. A module's stack frames have this address. */
  redirectedTo: string | undefined
  private loading: Promise<Text | undefined> | undefined
  private mapAddress: string | undefined
  private fault: string | undefined
  private readonly maps = new Map<MapFile | undefined, Promise<SourceMap | string>>()

  /** Without `fetchText` it is known only from a stack, and is never loaded. */
  constructor(
    readonly address: string,
    private readonly page: Surroundings,
    private readonly fetchText?: () => Promise<LoadedFile>,
  ) {}

  get name(): string {
    return baseName(this.address) || this.address
  }

  text(): Promise<Text | undefined> {
    return (this.loading ??= (async () => {
      try {
        const file = await this.fetchText?.()
        this.mapAddress = file && mapAddressOf(this.address, file)
        this.redirectedTo = file?.redirectedTo
        return file && new Text(withoutBom(file.text))
      } catch (error) {
        this.fault = `${this.name} could not be loaded: ${causeOf(error)}.`
      }
    })())
  }

  /** The given file whose path ends most like that of the map. */
  private mapFile(): MapFile | undefined {
    const linked = this.mapAddress && isWebAddress(this.mapAddress) ? [withoutQuery(this.mapAddress)] : []
    const wanted = [...linked, `${withoutQuery(this.redirectedTo ?? this.address)}.map`]
    let [best, most]: [MapFile | undefined, number] = [undefined, 0]
    for (const file of this.page.mapFiles) {
      const shared = Math.max(...wanted.map((path) => sharedEnd(file.name, path)))
      if (shared > most) [best, most] = [file, shared]
    }
    return best
  }

  private async readMap(file: MapFile | undefined, text: Text | undefined): Promise<SourceMap | string> {
    const { address, mapAddress, name, page } = this
    try {
      let json: string
      if (file) json = await file.read()
      else if (mapAddress?.startsWith('data:')) json = readDataAddress(mapAddress)
      else if (mapAddress && isWebAddress(mapAddress)) json = (await page.load!(mapAddress, 'map')).text
      else if (text) return `${name} has no source map.`
      else
        return (
          this.fault ??
          (page.load
            ? `${name} is not a script file that the page loaded.`
            : `No source map was given for ${name}.`)
        )
      await page.pause()
      const map = new SourceMap(
        json,
        { address, text: text?.content, roots: page.roots, base: page.viteBase },
        page.pause,
      )
      page.roots = map.roots
      page.onMap(map)
      await page.pause()
      return map
    } catch (error) {
      return this.unreadable(error)
    }
  }

  private unreadable(error: unknown): string {
    return `The source map of ${this.name} could not be read: ${causeOf(error)}.`
  }

  /** Its map, or why it has none. A given file comes before the one that the script names. */
  async map(): Promise<SourceMap | string> {
    const text = await this.text()
    const file = this.mapFile()
    if (!this.maps.has(file)) this.maps.set(file, this.readMap(file, text))
    return this.maps.get(file)!
  }

  async lookUp(position: Position): Promise<Lookup> {
    const [text, map] = [await this.text(), await this.map()]
    if (typeof map === 'string') return { note: map }
    if (text && !text.isBoundary(position))
      return { note: `${this.name} has changed since the page loaded it.` }
    try {
      if (text && !(await map.fits(text, position)))
        return { note: `The source map of ${this.name} is stale: it was made for another build.` }
      return { map, mapping: await map.at(position) }
    } catch (error) {
      return { note: this.unreadable(error) }
    }
  }
}
