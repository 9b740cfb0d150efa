// From a source as a map names it to a path in the project, and whose code that is.
import { baseName, isWebAddress, withoutQuery } from '../../protocol/script-links.ts'

/** What is known of the script whose map names a source. */
export interface Origin {
  address: string
  text?: string
  /** The project's folder, as this map's sources would begin. */
  roots: readonly string[]
  /** The path under which Vite's dev server serves the project. */
  base?: string
}

const SCHEME = /^(?:webpack(?:-internal)?|turbopack|rsc|ng):\/\/(?:@[^/]+\/)?[^/]*\//
/** Next.js puts its layer, or the project's mark, before a path. */
const LAYER = /^(?:\([\w-]+\)\/(?=\.)|\[project\]\/)/
const ABSOLUTE = /^(?:[a-z]:)?\//i
const EXTENSION =
  /^(?:chrome|moz|safari(?:-web)?)-extension:|^webkit-masked-url:|(?:^|\/)storelens-agent\.js$/
const RUNTIME =
  /^(?:node|pptr):|^\(?webpack\)?\/|^\[(?:turbopack|next)\]\/|^@(?:vite\/|react-refresh|id\/)|^(?:vite|rolldown)[/:]|\0|(?:^|\/)(?:rolldown-runtime|turbopack)[-.][\w.-]*js$/
/** Next.js publishes maps of its own files, and with webpack their paths lose the package. */
const NEXT_ITSELF = /^webpack:\/\/_N_E\/(?:\.\.\/)+src\/(?:client|shared|lib|server|build|pages\/_)/

function decode(path: string): string {
  try {
    return decodeURIComponent(path)
  } catch {
    return path
  }
}

/** With forward slashes, and without a scheme, a query or webpack's loaders. */
export function plainPath(source: string): string {
  const path = withoutQuery(source.replaceAll('\\', '/'))
  if (isWebAddress(path)) return decode(path.replace(/^\w+:\/\/[^/]*\/?/, '')).replace(/^@fs\/?/, '/')
  if (path.startsWith('file://')) return decode(path.slice(7)).replace(/^\/(?=[a-z]:)/i, '')
  return path
    .replace(SCHEME, '')
    .replace(LAYER, '')
    .replace(/^.*!(?=\.)/, '')
}

/** The folder that holds `node_modules`, which is the project's or its workspace's. */
export function rootsOf(sources: readonly string[]): string[] {
  const roots = new Set(sources.map((source) => /^(.*?\/)node_modules\//.exec(plainPath(source))?.[1] ?? ''))
  // A bare `../../` says nothing that dropping those steps does not.
  return [...roots].filter((root) => /[^./]/.test(root)).sort((a, b) => a.length - b.length)
}

/** Turbopack's development maps have absolute paths, and its scripts name each module from the project's root. */
function asTurbopackNames(path: string, text: string): string | undefined {
  if (!text.slice(0, 200).includes('TURBOPACK')) return
  const parts = path.split('/')
  return parts.map((_, from) => parts.slice(from).join('/')).find((end) => text.includes(`[project]/${end} `))
}

/** A dev server's module lies at its own path, and its map names sources from there. */
const isServedInPlace = (source: string, address: string): boolean =>
  isWebAddress(address) &&
  !/^[\w-]+:|^\//.test(source) &&
  (baseName(source) === baseName(address) || /\/(?:node_modules|@fs)\//.test(address))

/** What an editor opens from the project's root, as far as that can be known. */
export function projectPath(source: string, { address, text = '', roots, base = '' }: Origin): string {
  if (NEXT_ITSELF.test(source) || /^src\/next-devtools\//.test(plainPath(source).replace(/^(\.\.?\/)+/, '')))
    return `node_modules/next/${plainPath(source).replace(/^(\.\.\/)+/, '')}`
  let path = plainPath(source)
  // A package's own map may name the folder where it was built, but its module's address has the package.
  const owner = SCHEME.test(address) && !packageOf(path) && packageOf(plainPath(address))
  if (owner) return `node_modules/${owner}/${/(?:^|\/)(src\/.*)/.exec(path)?.[1] ?? baseName(path)}`
  if (isServedInPlace(source, address)) {
    const { origin, pathname } = new URL(source, address)
    path = plainPath(origin + (pathname.startsWith(`${base}/`) ? pathname.slice(base.length) : pathname))
  } else if (ABSOLUTE.test(path)) {
    const evaluated = SCHEME.test(address) ? plainPath(address).replace(/^(\.\.?\/)+/, '') : undefined
    if (evaluated && path.endsWith(`/${evaluated}`)) return evaluated
    path = asTurbopackNames(path, text) ?? path
  }
  return withoutRoot(path, roots).replace(/^(\.\.?\/)+/, '')
}

function withoutRoot(path: string, roots: readonly string[]): string {
  const root = roots.find((folder) => path.startsWith(folder))
  if (root || !path.startsWith('../')) return path.slice(root?.length)
  // A build that was written outside the project climbs out, and comes down through the root's last folders. One
  // folder alone could be the project's own `app/`.
  const descent = path.replace(/^(\.\.\/)+/, '/')
  for (const folder of roots.filter((other) => ABSOLUTE.test(other))) {
    const parts = folder.split('/')
    const ends = parts.slice(1, -2).map((_, from) => `/${parts.slice(from + 1).join('/')}`)
    const end = ends.find((other) => descent.startsWith(other))
    if (end) return descent.slice(end.length)
  }
  return path
}

/** The npm package that a path lies in. */
export function packageOf(path: string): string | undefined {
  const inside = withoutQuery(path).split(/(?:^|\/)node_modules\//)
  if (inside.length < 2) return
  const [first, second = '', ...rest] = inside.at(-1)!.split('/')
  // Vite names a prebundled file after its import, with `_` for each slash.
  if (first!.startsWith('.')) return nameOf((rest.at(-1) ?? second).replace(/\.js$/, '').split('_'))
  const isReact = first === 'next' && rest[0] === 'compiled' && /^(react|scheduler)/.test(rest[1] ?? '')
  return isReact ? rest[1]!.replace(/-experimental$/, '') : nameOf([first!, second])
}

const nameOf = ([first, second]: string[]): string => (first!.startsWith('@') ? `${first}/${second}` : first!)

export const isReactPackage = (name: string | null): boolean =>
  /^(?:react|react-dom|react-reconciler|scheduler|use-sync-external-store)$/.test(name ?? '')

/** An extension's script, the browser's driver or a bundler's own code. */
export const isTooling = (address: string): boolean =>
  EXTENSION.test(withoutQuery(address)) || RUNTIME.test(plainPath(address))

const STORELENS_MARK =
  /^(|.*?\/)(?:dist\/(?:esm|cjs)\/)?(?:library\/probe\/probe|bridge\/(?:page\/)?react\/(?:call-stack|tracer))\.[jt]s$/
const STORELENS_PART = /^(?:dist\/(?:esm|cjs)\/|(?:library|bridge|panel|extension)\/)/

/** Knows Storelens where it is linked or built from source, and so lies outside `node_modules`. */
export class StorelensRoots {
  private readonly roots = new Set<string>()

  notice(file: string): void {
    const root = STORELENS_MARK.exec(file)?.[1]
    if (root !== undefined) this.roots.add(root)
  }

  has(file: string): boolean {
    return [...this.roots].some(
      (root) => file.startsWith(root) && STORELENS_PART.test(file.slice(root.length)),
    )
  }
}
