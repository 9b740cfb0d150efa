import type {
  Evidence,
  Excerpt,
  MapFile,
  Place,
  RawPlace,
  ResolvedPlace,
} from '../../bridge/analysis/places/types.ts'
import { mapErrorStacks, unmappedFailures } from '../../bridge/analysis/recordings/error-stacks.ts'
import type { Load } from '../../bridge/protocol/script-files.ts'
import type { StackFrame } from '../../bridge/protocol/stacks.ts'
import { findRow, rowsOf, type Tables } from '../../bridge/protocol/tables.ts'
import type { Source } from '../model/source.ts'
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
  /** The source as it is now. */
  source(): Source | undefined
  /** The maps that were dropped onto the panel, oldest first. */
  maps(): readonly MapFile[]
  publish(tables: Pick<Tables, 'places' | 'errorStacks'>): void
  setReading(isReading: boolean): void
}

/** Raw places are resolved so many at a time, so that the first ones show soon. */
const BATCH = 500

/** Keeps the `places` and `errorStacks` of one source in step with its `rawPlaces` and its failed actions. */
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

  /** Settles once each raw place and each failed action that the source has now has its row. */
  update(): Promise<void> {
    if (!this.isQueued) this.work = this.work.then(() => this.catchUp())
    this.isQueued = true
    return Promise.race([this.work, this.closed])
  }

  async excerpt(place: Place): Promise<Excerpt | undefined> {
    return (await this.resolver)?.excerpt(place)
  }

  async frames(stack: string): Promise<StackFrame[]> {
    return (await this.start()).frames(stack, this.evidence())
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

  private evidence(): Required<Pick<Evidence, 'scripts' | 'maps'>> {
    const scripts = rowsOf(this.options.source()?.tables, 'scripts').map(({ url }) => url)
    return { scripts, maps: this.options.maps() }
  }

  private async catchUp(): Promise<void> {
    this.isQueued = false
    const [source, before] = [this.options.source(), this.seen]
    if (!source) return
    const { tables } = source
    const evidence = this.evidence()
    const hasNewScripts = tables.scripts !== before.tables?.scripts
    const hasNewMaps = evidence.maps.length !== before.maps
    const hasNews = tables.rawPlaces !== before.tables?.rawPlaces || hasNewScripts || hasNewMaps
    this.seen = {
      tables: { rawPlaces: tables.rawPlaces, scripts: tables.scripts },
      scripts: hasNewScripts ? new Set(evidence.scripts) : before.scripts,
      maps: evidence.maps.length,
    }

    const mayImprove = ({ mapped, script }: ResolvedPlace): boolean =>
      !mapped && (hasNewMaps || (hasNewScripts && !before.scripts.has(script?.file ?? '')))
    const wanted = (hasNews ? rowsOf(tables, 'rawPlaces') : []).filter(({ id }) => {
      const row = findRow(rowsOf(tables, 'places'), id)
      return !row || mayImprove(row)
    })
    const failures = unmappedFailures(tables, hasNewMaps || hasNewScripts)
    if (wanted.length || failures.length) this.options.setReading(true)
    await this.resolve(tables, wanted, evidence)
    if (failures.length && !this.isClosed) {
      const rows = await mapErrorStacks(source, this, evidence, failures)
      if (!this.isClosed) this.options.publish({ errorStacks: { rows, omitted: 0 } })
    }
    this.options.setReading(false)
  }

  private async resolve(tables: Tables, wanted: readonly RawPlace[], evidence: Evidence): Promise<void> {
    const known = rowsOf(tables, 'places')
    const found = new Map<number, ResolvedPlace>()
    for (let from = 0; from < wanted.length && !this.isClosed; from += BATCH) {
      const batch = wanted.slice(from, from + BATCH)
      const earlier = batch.flatMap(({ id }) => findRow(known, id) ?? [])
      const resolved = await this.start()
        .then((resolver) => resolver.resolve(batch, { ...evidence, earlier }))
        .catch((error: Error) => {
          const note = `Source maps cannot be read: ${error.message}.`
          return batch.map(
            ({ id }) => findRow(known, id) ?? { id, place: null, library: null, mapped: false, note },
          )
        })
      if (this.isClosed) return
      for (const row of resolved) found.set(row.id, row)
      const rows = rowsOf(tables, 'rawPlaces').flatMap(({ id }) => found.get(id) ?? findRow(known, id) ?? [])
      this.options.publish({ places: { rows, omitted: 0 } })
    }
  }
}
