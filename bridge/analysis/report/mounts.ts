import type { Credits, Cure } from './cures.ts'
import { isMount, type LoggedRender, type RenderLog } from './renders.ts'
import { eachInSteps, type Steps } from './steps.ts'

/** Gives each mount that has a cure to that cure, with all that mounted under it. */
export function* creditMounts(
  log: RenderLog,
  credits: Credits,
  cureOf: (mount: LoggedRender) => Cure | undefined,
): Steps<void> {
  const given = new Map<LoggedRender | undefined, Cure>()
  yield* eachInSteps(log.renders, (render) => {
    if (!isMount(render) || credits.isTaken(render)) return
    const inherited = given.get(render.above)
    const cure = inherited ?? cureOf(render)
    if (!cure) return
    given.set(render, cure)
    credits.give(cure, [render], new Set(inherited ? [] : [render]))
  })
}
