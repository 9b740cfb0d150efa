import { readMapFolder } from '../analysis/places/map-folder.ts'
import { createResolver, type Resolver } from '../analysis/places/resolver.ts'
import { nameTrack } from '../analysis/places/track-names.ts'
import type { ResolvedPlace } from '../analysis/places/types.ts'
import { rowsOf, type Tables } from '../protocol/tables.ts'
import type { DrivenPage } from './driver.ts'
import type { Load } from './load.ts'
import { followSiteFiles, type Build } from './site-files.ts'

const SCRIPTS_MS = 5000

/** Gives each load its table of `places`. A script or a map that several loads share is read once. */
export async function followPlaces(page: DrivenPage, channel: string, folder: string | undefined) {
  const maps = folder === undefined ? [] : await readMapFolder(folder)
  const site = followSiteFiles(page, channel)
  const resolvers = new WeakMap<Build, Resolver>()
  const builds = new WeakMap<Load, Build>()
  const known = new WeakMap<Load, ResolvedPlace[]>()

  function resolverOf(build: Build): Resolver {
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
      const scripts = rowsOf(tables, 'scripts').map(({ url }) => url)
      const rows = await resolver.resolve(rowsOf(tables, 'rawPlaces'), {
        scripts,
        maps,
        earlier: known.get(load),
      })
      await nameTrack(load, rows, known.get(load))
      known.set(load, rows)
      return { ...tables, places: { rows, omitted: 0 } }
    },
    stop: site.stop,
  }
}
