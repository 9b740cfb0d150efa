import { nameTrack } from '../../bridge/analysis/places/track-names.ts'
import type { MapFile } from '../../bridge/analysis/places/types.ts'
import type { Load } from '../../bridge/protocol/script-files.ts'
import { MOST_BYTES, TOO_LARGE } from '../../bridge/protocol/script-files.ts'
import { rowsOf } from '../../bridge/protocol/tables.ts'
import { changeSource, currentSource, setTables, showMessage, type Model } from '../model/model.ts'
import { mappedTables, type Source } from '../model/source.ts'
import { formatCount } from '../widgets/format.ts'
import { SourcePlaces, type FrameFiles } from './source-places.ts'
import type { RunningResolver } from './worker-resolver.ts'

/** What the place where the panel runs offers for reading source maps. */
export interface MapAccess {
  filesOf(frame: number): FrameFiles
  startResolver(load: Load | undefined): Promise<RunningResolver>
}

interface PanelPlaces {
  /** A recording, or a page load that has ended, gets its places only once it is given maps. */
  of(source: Source): SourcePlaces
  addMaps(source: Source, maps: MapFile[]): void
}

const panels = new WeakMap<Model, PanelPlaces>()

export const placesOf = (model: Model, source: Source): SourcePlaces | undefined =>
  panels.get(model)?.of(source)

/** Dropped maps outlast a reload, but are not tried on another site. */
const siteOf = (source: Source): string =>
  source.kind === 'live'
    ? (rowsOf(source.tables, 'status')[0]?.url.split('/', 3).join('/') ?? '')
    : source.key

/** A page load that ends keeps its key, but nothing more can be fetched for it. */
const identityOf = ({ kind, key }: Source): string => `${kind} ${key}`

/** Fills the `places` table of each live source, until the returned function is called. */
export function followPlaces(model: Model, access: MapAccess): () => void {
  const running = new Map<string, SourcePlaces>()
  const droppedMaps = new Map<string, MapFile[]>()

  function of(source: Source): SourcePlaces {
    const identity = identityOf(source)
    const now = () => model.getState().sources.find((other) => identityOf(other) === identity)
    const { frame, kind } = source
    const places =
      running.get(identity) ??
      new SourcePlaces({
        startResolver: access.startResolver,
        openFiles: kind === 'live' ? () => access.filesOf(frame) : undefined,
        source: now,
        maps: () => (now() && droppedMaps.get(siteOf(now()!))) ?? [],
        publish(tables) {
          const source = now()
          if (source?.kind === 'live')
            void nameTrack(source, rowsOf(tables, 'places'), rowsOf(source.tables, 'places'))
          setTables(model, source, { ...source?.tables, ...tables })
        },
        setReading(readingMaps) {
          if (readingMaps !== !!now()?.readingMaps) changeSource(model, now(), { readingMaps })
        },
      })
    running.set(identity, places)
    return places
  }

  function follow(sources: readonly Source[], before: readonly Source[]): void {
    const shown = new Set(sources.map(identityOf))
    for (const [identity, places] of running) {
      if (shown.has(identity)) continue
      places.close()
      running.delete(identity)
    }
    for (const source of sources)
      if (source.kind === 'live' && !before.includes(source)) void of(source).update()
  }

  panels.set(model, {
    of,
    addMaps: (source, maps) =>
      void droppedMaps.set(siteOf(source), [...(droppedMaps.get(siteOf(source)) ?? []), ...maps]),
  })
  const unsubscribe = model.subscribe((state, previous) => {
    if (state.sources !== previous.sources) follow(state.sources, previous.sources)
  })
  follow(model.getState().sources, [])
  return () => {
    unsubscribe()
    follow([], [])
    panels.delete(model)
  }
}

const sourceNow = (model: Model, { key }: Source): Source | undefined =>
  model.getState().sources.find((other) => other.key === key)

/** The source with all that its page has to tell, once the source maps have been read for that. */
export async function withPlaces(model: Model, source: Source): Promise<Source> {
  if (source.kind !== 'live') return sourceNow(model, source) ?? source
  await source.catchUp?.()
  const latest = sourceNow(model, source) ?? source
  await placesOf(model, latest)?.update()
  return { ...latest, tables: { ...latest.tables, ...mappedTables(sourceNow(model, source)) } }
}

export const isMapFile = ({ name }: File): boolean => /\.map(\.json)?$/.test(name)

/** Tries map files on the source that is shown, and says what came of it. */
export async function addMapFiles(model: Model, files: readonly File[]): Promise<void> {
  const source = currentSource(model.getState())
  if (!source)
    return showMessage(model, 'bad', 'Open a page or a recording first, and then add its source maps.')
  const large = files.find(({ size }) => size > MOST_BYTES)
  if (large) return showMessage(model, 'bad', `${large.name} cannot be read: ${TOO_LARGE}.`)
  const unmapped = new Set(rowsOf(source.tables, 'places').flatMap(({ id, mapped }) => (mapped ? [] : id)))
  const wasMapped = new Set(rowsOf(source.tables, 'places').flatMap(({ id, mapped }) => (mapped ? id : [])))
  panels.get(model)?.addMaps(
    source,
    files.map((file) => ({ name: file.name, read: () => file.text() })),
  )
  await placesOf(model, source)?.update()

  const rows = rowsOf(sourceNow(model, source)?.tables, 'places')
  const gained = rows.filter(({ id, mapped }) => mapped && !wasMapped.has(id)).length
  const note = rows.find(({ id, note }) => note && unmapped.has(id))?.note
  if (gained) showMessage(model, 'plain', `Mapped ${formatCount(gained, 'more place')}`)
  else if (note)
    showMessage(model, 'warn', `No more places were mapped. ${note} A map has to be named after its script.`)
  else showMessage(model, 'plain', `Added ${formatCount(files.length, 'source map')}`)
}
