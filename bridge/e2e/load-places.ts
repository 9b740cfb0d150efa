import { readMapFolder } from '../analysis/places/map-folder.ts'
import { nameTrack } from '../analysis/places/track-names.ts'
import { createResolver, type LocalResolver } from '../analysis/places/resolver.ts'
import type { Place, ResolvedPlace } from '../analysis/places/types.ts'
import { addProfile } from '../analysis/profile/add-profile.ts'
import type { Sampled } from '../analysis/profile/samples.ts'
import { mapErrorStacks } from '../analysis/recordings/error-stacks.ts'
import { rowsOf, type Tables } from '../protocol/tables.ts'
import type { Row } from '../protocol/topics.ts'
import type { DrivenPage } from './driver.ts'
import type { Load } from './load.ts'
import { followSiteFiles, type Build } from './site-files.ts'

const SCRIPTS_MS = 5000

/** Gives each load its tables of `places` and `errorStacks`. A script or a map that several loads share is read once. */
export async function followPlaces(page: DrivenPage, channel: string, folder: string | undefined) {
  const maps = folder === undefined ? [] : await readMapFolder(folder)
  const site = followSiteFiles(page, channel)
  const resolvers = new WeakMap<Build, LocalResolver>()
  const builds = new WeakMap<Load, Build>()
  const known = new WeakMap<Load, ResolvedPlace[]>()
  const knownStacks = new WeakMap<Load, Row<'errorStacks'>[]>()
  let newest: LocalResolver | undefined

  function resolverOf(build: Build): LocalResolver {
    if (!resolvers.has(build)) {
      resolvers.set(
        build,
        createResolver({ load: (address) => site.load(build, address), root: process.cwd() }),
      )
    }
    return resolvers.get(build)!
  }

  return {
    /** The load is still running, so the scripts that it has are the newest. */
    heardFrom: (load: Load): void => void builds.set(load, site.build()),
    async withPlaces(load: Load, tables: Tables): Promise<Tables> {
      await site.whenRead(SCRIPTS_MS)
      const resolver = resolverOf((!load.frame && builds.get(load)) || site.build())
      if (load.top) newest = resolver
      const scripts = rowsOf(tables, 'scripts').map(({ url }) => url)
      const rows = await resolver.resolve(rowsOf(tables, 'rawPlaces'), {
        scripts,
        maps,
        earlier: known.get(load),
      })
      await nameTrack(load, rows, known.get(load))
      known.set(load, rows)
      const errorStacks = { rows: knownStacks.get(load) ?? [], omitted: 0 }
      const stacks = await mapErrorStacks(
        { tables: { ...tables, errorStacks }, request: load.request },
        resolver,
        { scripts, maps },
      )
      knownStacks.set(load, stacks)
      return { ...tables, places: { rows, omitted: 0 }, errorStacks: { rows: stacks, omitted: 0 } }
    },
    withProfile: (tables: Tables, stretches: readonly Sampled[]) =>
      (newest ?? resolverOf(site.build())).withLocator((locator) => {
        locator.add({ scripts: rowsOf(tables, 'scripts').map(({ url }) => url), maps })
        return addProfile(tables, stretches, locator)
      }),
    excerpt: async (place: Place) => newest?.excerpt(place),
    stop: site.stop,
  }
}
