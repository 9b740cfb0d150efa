// Where a component is defined, and what its source calls it and its state.
import { locateElement } from './elements.ts'
import { nowhere, resolutionOf, type Located, type Locator } from './locator.ts'
import type { Definition } from './outline.ts'
import { bodyOf, mayBe } from './reading/body.ts'
import { resultsOf } from './reading/fresh.ts'
import { definitionsAround, functionsOf } from './reading/functions.ts'
import { wrappersOf } from './reading/wrappers.ts'
import type { Script } from './script.ts'
import type { Mapping } from './source-map.ts'
import { nameStates } from './state-names.ts'
import type { Text } from './text.ts'
import type { Place, RawPlace, Resolution } from './types.ts'

/** Of a function's first mappings, more than half have to lie in the definition that is taken for it. */
const COMPARED_MAPPINGS = 20
/** More functions with one text than these are not told apart. */
const MOST_TWINS = 8
/** A page may claim any count. */
const MOST_STATE_HOOKS = 1000

interface Match {
  script: Script
  text: Text
  offset: number
}

async function search(raw: RawPlace, scripts: readonly Script[], locator: Locator): Promise<Match[]> {
  const matches: Match[] = []
  for (const script of scripts) {
    const text = await script.text()
    for (const offset of text?.find(raw.code!) ?? []) matches.push({ script, text: text!, offset })
    await locator.page.pause()
  }
  // A function takes its name from the variable or the property that it is given to.
  const isNamed = ({ text, offset }: Match): boolean =>
    /([\w$]+)\s*[=:]\s*$/.exec(text.content.slice(Math.max(0, offset - 100), offset))?.[1] === raw.name
  const named = raw.name ? matches.filter(isNamed) : []
  return named.length ? named : matches
}

function describe(
  found: Located,
  definition: Definition,
  { stateHooks }: RawPlace,
  locator: Locator,
): Resolution {
  const { name, at, hooks, node } = definition
  const source = found.source!
  const own = found.owner === 'app' && node && functionsOf(locator).of(node, source)
  return {
    ...resolutionOf(found),
    place: source.place(source.text!.positionOf(at)),
    name,
    stateNames: stateHooks && stateHooks <= MOST_STATE_HOOKS ? nameStates(hooks, stateHooks) : undefined,
    body: own ? bodyOf(own) : undefined,
    wrappers: own && name ? wrappersOf(name, own) : undefined,
  }
}

/** With no source to read, a map still names the word after `function` or `class`. */
function nameInMap({ code }: RawPlace, start: Place, mappings: readonly Mapping[]): string | undefined {
  const keyword = /^(?:function|class) (?!extends\b)(?=[\w$])/.exec(code?.start ?? '')?.[0]
  const column = start.column + (keyword?.length ?? NaN)
  return mappings.find(({ generated }) => generated.line === start.line && generated.column === column)?.name
}

/** For the function that starts at a position of a script. */
async function placeFunction(
  raw: RawPlace,
  script: Script,
  start: Place,
  locator: Locator,
): Promise<Resolution> {
  const lookup = await script.lookUp(start)
  const text = await script.text()
  const length = raw.code?.length ?? 1
  const offset = text?.offsetOf(start)
  const end =
    offset === undefined
      ? { line: start.line, column: start.column + length }
      : text!.positionOf(offset + length)
  // A minifier may give the function's first token no mapping, and the one before it belongs to other code.
  const mappings = lookup.note === undefined ? await lookup.map.within(start, end, COMPARED_MAPPINGS) : []
  const [first] = mappings
  if (!first) {
    const found = await locator.inScript(script, start)
    return found.source ? { ...resolutionOf(found), place: null, mapped: false } : resolutionOf(found)
  }
  const { source } = first
  const found = { ...locator.inSource(source, first.original), inScript: start }
  const definition = definitionsAround(found).at(-1)
  const offsets = mappings
    .filter((other) => other.source === source)
    .map(({ original }) => source.text?.offsetOf(original) ?? -1)
  const inside = offsets.filter((at) => definition && definition.start <= at && at <= definition.end)
  if (inside.length > offsets.length / 2) return describe(found, definition!, raw, locator)
  return { ...resolutionOf(found), name: source.isMinified ? undefined : nameInMap(raw, start, mappings) }
}

/** Where there is no script to search, an element that the component wrote lies inside a function of its name. */
function placeByElement(raw: RawPlace, element: Located | undefined, locator: Locator): Resolution {
  const around = element ? definitionsAround(element) : []
  const named = (name: string | undefined) => around.findLast((other) => other.name === name)
  // A compiler numbers a name that it has twice.
  const definition = raw.name
    ? (named(raw.name) ?? named(raw.name.replace(/\$?\d+$/, '')))
    : around.findLast(({ isNamedByWrapper }) => isNamedByWrapper)
  return definition
    ? describe(element!, definition, raw, locator)
    : { ...nowhere(), library: element?.library ?? null }
}

/** A minified observer is known only where one alone, of all that the app has, can return that element. */
function placeObserver(raw: RawPlace, locator: Locator): Resolution {
  const app = functionsOf(locator)
  const found = app.filesWith('observer(').flatMap(({ source }) =>
    source
      .outline!.definitions.filter(
        ({ wrapper, node }) =>
          wrapper === 'observer' &&
          resultsOf(app.of(node!, source)).some((result) => mayBe(result, raw.observerOf!)),
      )
      .map((definition) => ({
        definition,
        located: locator.inSource(source, source.text!.positionOf(definition.at)),
      })),
  )
  return found.length === 1 ? describe(found[0]!.located, found[0]!.definition, raw, locator) : nowhere()
}

/** `known` is where the function was found in its script before. */
export async function placeComponent(
  raw: RawPlace,
  known: Place | undefined,
  locator: Locator,
): Promise<Resolution> {
  const { scripts } = locator
  if (known) return placeFunction(raw, await scripts.at(known.file, known), known, locator)
  const element = await locateElement(raw, locator)
  if (raw.observerOf !== undefined && !element) return placeObserver(raw, locator)
  if (locator.options.stacksMapped || !raw.code) return placeByElement(raw, element, locator)

  let matches = element?.script ? await search(raw, [element.script], locator) : []
  for (const all of [false, true])
    if (!matches.length) matches = await search(raw, await scripts.searchable(all), locator)
  if (!matches.length) return placeByElement(raw, element, locator)

  const places: Resolution[] = []
  for (const { script, text, offset } of matches.slice(0, MOST_TWINS))
    places.push(
      await placeFunction(raw, script, { file: script.address, ...text.positionOf(offset) }, locator),
    )
  const newest = places.at(-1)!
  // A hot update repeats a module, and two chunks may each have a copy of it.
  const isOne =
    new Set(matches.map(({ script }) => script)).size === matches.length &&
    places.every(({ place, name }) => place?.file === newest.place?.file && name === newest.name)
  if (isOne && matches.length <= MOST_TWINS) return newest
  const byElement = placeByElement(raw, element, locator)
  if (byElement.place) return byElement
  const isShared = matches.length <= MOST_TWINS && places.every(({ library }) => library === newest.library)
  return { ...nowhere(), library: isShared ? newest.library : null }
}
