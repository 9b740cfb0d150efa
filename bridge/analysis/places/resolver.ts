// Turns the rows of `rawPlaces` into those of `places`. It runs in a worker, in a page and in Node.
import type { StackFrame } from '../../protocol/stacks.ts'
import { placeCall } from './calls.ts'
import { placeComponent } from './components.ts'
import { locateElement } from './elements.ts'
import { mapFrames } from './frames.ts'
import { placeHook } from './hooks.ts'
import { Locator, nowhere, resolutionOf } from './locator.ts'
import { causeOf } from './script.ts'
import { excerptOf } from './source-file.ts'
import { parseStack } from './stack.ts'
import type {
  Evidence,
  Excerpt,
  Place,
  RawPlace,
  Resolution,
  ResolvedPlace,
  ResolverOptions,
} from './types.ts'

export interface Resolver {
  /** One row for each raw place, in order. It never rejects: a row's `note` says what went wrong. */
  resolve(rawPlaces: readonly RawPlace[], evidence?: Evidence): Promise<ResolvedPlace[]>
  /** Each frame of a stack, innermost first. */
  frames(stack: string, evidence?: Evidence): Promise<StackFrame[]>
  /** The file of a place that `resolve` or `frames` gave, if its map or its script has it. */
  excerpt(place: Place): Promise<Excerpt | undefined>
}

/** One in this thread, whose scripts and maps can serve other work too, such as reading a profile. */
export interface LocalResolver extends Resolver {
  withLocator<Result>(job: (locator: Locator) => Promise<Result>): Promise<Result>
}

/** Each script and each map is loaded once, for as long as the resolver is kept. */
export function createResolver(options: ResolverOptions = {}): LocalResolver {
  const locator = new Locator(options)
  let lastJob: Promise<unknown> = Promise.resolve()

  async function resolveOne(raw: RawPlace, earlier: ResolvedPlace | undefined): Promise<Resolution> {
    if (raw.kind === 'call') return placeCall(raw.stack ?? '', locator)
    if (raw.kind === 'hook') return placeHook(raw.stack ?? '', locator)
    if (raw.kind === 'component') return placeComponent(raw, earlier?.script, locator)
    const element = raw.kind === 'element' ? await locateElement(raw, locator) : undefined
    return element ? resolutionOf(element) : nowhere()
  }

  async function resolveAll(rawPlaces: readonly RawPlace[], evidence: Evidence): Promise<ResolvedPlace[]> {
    locator.add(evidence)
    for (const { stack = '' } of rawPlaces) {
      for (const { file } of parseStack(stack)) locator.scripts.noticeOrigin(file)
      await locator.page.pause()
    }
    const earlierRows = new Map(evidence.earlier?.map((row) => [row.id, row]))
    const rows = new Map<RawPlace, ResolvedPlace>()
    // A stack leads through React's script first, whose map shows the project's root.
    for (const raw of [...rawPlaces].sort((a, b) => Number(!a.stack) - Number(!b.stack))) {
      const earlier = earlierRows.get(raw.id)
      const found = earlier?.mapped
        ? earlier
        : await resolveOne(raw, earlier).catch((error) =>
            nowhere(`A place could not be worked out: ${causeOf(error)}.`),
          )
      // With no script to read, less is known than before, unless a given map has helped or is at fault.
      const isNews = options.load || found.mapped || found.library || found.note?.startsWith('The source map')
      const fields = Object.entries(earlier && !isNews ? earlier : found).filter(
        ([, value]) => value !== undefined,
      )
      rows.set(raw, { id: raw.id, ...(Object.fromEntries(fields) as Resolution) })
      await locator.page.pause()
    }
    return rawPlaces.map((raw) => rows.get(raw)!)
  }

  function inTurn<Result>(job: () => Promise<Result>): Promise<Result> {
    const result = lastJob.then(job)
    lastJob = result.catch(() => {})
    return result
  }

  return {
    resolve: (rawPlaces, evidence = {}) => inTurn(() => resolveAll(rawPlaces, evidence)),
    frames: (stack, evidence = {}) =>
      inTurn(() => {
        locator.add(evidence)
        return mapFrames(stack, locator)
      }),
    withLocator: (job) => inTurn(() => job(locator)),
    excerpt: (place) =>
      inTurn(async () => {
        const text =
          locator.sources.get(place.file)?.text ??
          (await (await locator.scripts.at(place.file, place)).text())
        return text && excerptOf(text, place)
      }),
  }
}

/** For a single use. */
export const resolvePlaces = (
  rawPlaces: readonly RawPlace[],
  options: ResolverOptions & Evidence = {},
): Promise<ResolvedPlace[]> => createResolver(options).resolve(rawPlaces, options)
