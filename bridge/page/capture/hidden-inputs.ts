import { NEEDED } from './verdict.ts'
import type { SeenRender } from './seen-render.ts'

/**
 * Takes back the verdicts whose cure would leave the page stale, because a component reads what React does not know
 * of: a mutable object, a ref, a module's variable. It remembers those components for as long as the observer runs.
 */
export class HiddenInputs {
  /** Components that have drawn something else from the same inputs, and the providers that woke them. */
  private readonly readers = new WeakSet<object>()
  /** Components that have had such a one under them, which other instances may not have. */
  private readonly holders = new WeakSet<object>()
  private any = false

  /** The output of this render differed, so it had to happen, and so had each that dragged it along. */
  private refute(first: SeenRender, remember: boolean): void {
    const chain = [first]
    let explained = !remember
    for (const render of chain) {
      const { verdict, inputs, causes } = render
      if (!verdict.findings.length) continue
      render.verdict = NEEDED
      // A subscription is wide only if nothing comes of it, so this is its usual end, and no news of hidden inputs.
      if (verdict.sameInputs === undefined) continue
      render.refuted = verdict.findings
      const isReader = !explained && !!verdict.sameInputs
      if (isReader) explained = render.impure = this.any = true
      if (explained && remember) (isReader ? this.readers : this.holders).add(render.fiber!.type as object)
      // With an update of its own it renders whatever those above it do, and only a new closure could be missed.
      const asked = causes.some(({ kind }) => kind === 'state' || kind === 'store' || kind === 'external')
      if (render.parent && (!asked || causes.some(({ kind }) => kind === 'props'))) chain.push(render.parent)
      for (const { provider } of asked ? [] : inputs) {
        const providing = provider && render.renderAround(provider)
        if (provider && explained && remember) this.readers.add(provider.type as object)
        if (providing) chain.push(providing)
      }
    }
  }

  /** `differing` says of each render whose output differed whether to remember that. */
  review(renders: readonly SeenRender[], differing: ReadonlyMap<SeenRender, boolean>): void {
    differing.forEach((remember, render) => this.refute(render, remember))
    if (!this.any) return
    // What one instance has shown holds for the others, in this commit and in later ones.
    for (const render of renders) {
      const { fiber, verdict, inputs } = render
      if (verdict.sameInputs === undefined) continue
      const type = fiber!.type as object
      if (this.readers.has(type)) this.refute(render, true)
      else if (inputs.some(({ provider }) => provider && this.readers.has(provider.type as object)))
        this.refute(render, false)
      else if (this.holders.has(type)) {
        const findings = verdict.findings.map((finding) => ({ ...finding, likely: true }))
        render.verdict = { ...verdict, avoidable: false, findings }
      }
    }
  }
}
