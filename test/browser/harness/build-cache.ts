import { createHash, randomUUID } from 'node:crypto'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { cp, mkdir, mkdtemp, readdir, rename, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { basename, dirname, join, resolve } from 'node:path'

export interface Build {
  /** The project, whose `.cache/builds/` keeps the results. */
  root: string
  /** Tells this build from the others. */
  options: object
  /** The files and folders, from `root`, that the result may depend on. */
  sources: string[]
  /** Builds into an empty folder. If it gives the files that it read, they are checked against `sources`. */
  run(folder: string): Promise<string[] | void>
}

const NEVER_BUILT = /^node_modules$|\.md$|\.test\.tsx?$/
/** What npm has really installed, beside what it was told to. */
const PACKAGES = ['package.json', 'package-lock.json', 'node_modules/.package-lock.json']

function filesIn(path: string): string[] {
  try {
    return readdirSync(path, { withFileTypes: true })
      .filter(({ name }) => !NEVER_BUILT.test(name))
      .flatMap((entry) => (entry.isFile() ? [join(path, entry.name)] : filesIn(join(path, entry.name))))
  } catch {
    return existsSync(path) ? [path] : []
  }
}

const hashOf = (content: string | Buffer): string => createHash('sha1').update(content).digest('hex')

function readSources({ root, sources }: Build): { files: Set<string>; hash: string } {
  const files = [...sources, ...PACKAGES].flatMap((source) => filesIn(join(root, source))).sort()
  const hash = hashOf(files.map((file) => `${file} ${hashOf(readFileSync(file))}`).join('\n'))
  return { files: new Set(files), hash }
}

/** A result appears whole or not at all, so that test files which run side by side can share it. */
async function keep(folder: string, kept: string): Promise<void> {
  const versions = dirname(kept)
  await mkdir(versions, { recursive: true })
  const copy = await mkdtemp(`${versions}-`)
  await cp(folder, copy, { recursive: true })
  await rename(copy, kept).catch(async (error: unknown) => {
    await rm(copy, { recursive: true })
    // Another process may have been first.
    if (!existsSync(kept)) throw error
  })
  for (const old of await readdir(versions)) {
    if (old !== basename(kept)) await rm(join(versions, old), { recursive: true, force: true })
  }
}

/**
 * The folder with a build's result, which is not to be changed. The build runs only if no result is kept for these
 * very options and the present contents of its sources.
 */
export async function keptBuild(build: Build): Promise<string> {
  const variables = Object.entries(process.env).filter(([name]) => name.startsWith('VITE_'))
  const name = hashOf(JSON.stringify([build.root, build.options, variables]))
  const versions = join(build.root, '.cache', 'builds', name)
  const { files, hash } = readSources(build)
  if (existsSync(join(versions, hash))) return join(versions, hash)

  const folder = await mkdtemp(join(tmpdir(), 'storelens-site-'))
  try {
    const read = (await build.run(folder)) ?? []
    const isCovered = read.every((file) => file.includes('node_modules') || files.has(resolve(file)))
    // A result that the hash does not vouch for gets a name that nobody will ask for.
    const kept = join(versions, isCovered && readSources(build).hash === hash ? hash : randomUUID())
    await keep(folder, kept)
    return kept
  } finally {
    await rm(folder, { recursive: true, force: true })
  }
}
