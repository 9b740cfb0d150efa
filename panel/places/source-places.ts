import type { Excerpt, MapFile, Place, ResolvedPlace } from '../../bridge/analysis/places/types.ts'
import type { Load } from '../../bridge/protocol/script-files.ts'
import { findRow, rowsOf, type Tables } from '../../bridge/protocol/tables.ts'
import type { RunningResolver } from './worker-resolver.ts'

/** Fetches one frame's scripts and maps. */
export interface FrameFiles {
  load: Load
  close(): void
}

export interface SourcePlacesOptions {
  startResolver(load: Load | undefined): Promise<RunningResolver>
  /** A recording has none. It is called when the first file is needed. */
  openFiles?: () => FrameFiles
  /** The source's tables as they are now. */
  tables(): Tables | undefined
  /** The maps that were dropped onto the panel, oldest first. */
  maps(): readonly MapFile[]
  publish(rows: ResolvedPlace[]): void
}

/** Raw places are resolved so many at a time, so that the first ones show soon. */
const BATCH = 500

/** Keeps the `places` table of one source in step with its `rawPlaces`. */
export class SourcePlaces {
  private resolver: Promise<RunningResolver> | undefined
  private files: FrameFiles | undefined
  private work = Promise.resolve()
  private isQueued = false
  private seen: { tables?: Tables; scripts: ReadonlySet<string>; maps: number } = {
    scripts: new Set(),
    maps: 0,
  }
  private isClosed = false
  private onClose = (): void => {}
  private readonly closed = new Promise<void>((resolve) => (this.onClose = resolve))

  constructor(private readonly options: SourcePlacesOptions) {}

  /** Settles once each raw place that the source has now has its row. */
  update(): Promise<void> {
    if (!this.isQueued) this.work = this.work.then(() => this.catchUp())
    this.isQueued = true
    return Promise.race([this.work, this.closed])
  }

  async excerpt(place: Place): Promise<Excerpt | undefined> {
    return (await this.resolver)?.excerpt(place)
  }

  close(): void {
    this.isClosed = true
    this.onClose()
    this.files?.close()
    this.resolver?.then(
      (resolver) => resolver.close(),
      () => {},
    )
  }

  private start(): Promise<RunningResolver> {
    const { openFiles, startResolver } = this.options
    const load: Load = async (address, kind) => {
      if (this.isClosed) throw new Error('the panel was closed')
      return (this.files ??= openFiles!()).load(address, kind)
    }
    return (this.resolver ??= startResolver(openFiles && load))
  }

  private async catchUp(): Promise<void> {
    this.isQueued = false
    const [tables, maps, before] = [this.options.tables(), this.options.maps(), this.seen]
    const hasNewScripts = tables?.scripts !== before.tables?.scripts
    const hasNewMaps = maps.length !== before.maps
    if (!tables || (tables.rawPlaces === before.tables?.rawPlaces && !hasNewScripts && !hasNewMaps)) return
    const scripts = rowsOf(tables, 'scripts').map(({ url }) => url)
    this.seen = {
      tables: { rawPlaces: tables.rawPlaces, scripts: tables.scripts },
      scripts: new Set(scripts),
      maps: maps.length,
    }

    const rawPlaces = rowsOf(tables, 'rawPlaces')
    const known = rowsOf(tables, 'places')
    const mayImprove = ({ mapped, script }: ResolvedPlace): boolean =>
      !mapped && (hasNewMaps || (hasNewScripts && !before.scripts.has(script?.file ?? '')))
    const wanted = rawPlaces.filter(({ id }) => {
      const row = findRow(known, id)
      return !row || mayImprove(row)
    })
    const found = new Map<number, ResolvedPlace>()
    for (let from = 0; from < wanted.length && !this.isClosed; from += BATCH) {
      const batch = wanted.slice(from, from + BATCH)
      const earlier = batch.flatMap(({ id }) => findRow(known, id) ?? [])
      const rows = await this.start()
        .then((resolver) => resolver.resolve(batch, { scripts, maps, earlier }))
        .catch((error: Error) => {
          const note = `Source maps cannot be read: ${error.message}.`
          return batch.map(
            ({ id }) => findRow(known, id) ?? { id, place: null, library: null, mapped: false, note },
          )
        })
      if (this.isClosed) return
      for (const row of rows) found.set(row.id, row)
      this.options.publish(rawPlaces.flatMap(({ id }) => found.get(id) ?? findRow(known, id) ?? []))
    }
  }
}
