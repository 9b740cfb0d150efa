import type { Context } from './context.ts'
import type { RowBody } from './types.ts'
import { listenOnWindow } from '../../protocol/window-events.ts'

type Settings = Pick<RowBody<'status'>, 'readOnly' | 'stacks' | 'travel'>

/** These change with no word to the agent. */
const whereabouts = (): [url: string, title: string] => [
  // A query or a fragment is where an address keeps its tokens.
  globalThis.location?.href.replace(/[?#].*/, '') ?? '',
  globalThis.document?.title ?? '',
]

function viewport(): RowBody<'status'>['viewport'] {
  const { innerWidth: width, innerHeight: height, devicePixelRatio: pixelRatio } = globalThis
  return width ? { width, height, pixelRatio } : undefined
}

/** The one row about the page itself. Returns the function that refreshes it. */
export function reportStatus(context: Context, settings: () => Settings): () => void {
  const { encoder, feed, redaction } = context
  const status = {}
  let shown = ''

  /** A rule on an action's arguments is right even if that action has not run yet. */
  function unmatchedRules(): string[] {
    const actions = context
      .parts('store')
      .flatMap(({ name, actionNames }) =>
        actionNames.flatMap((action) => [`${name}.${action}()`, `${action}()`]),
      )
    return redaction.unmatchedRules().filter((rule) => !actions.includes(rule))
  }

  const table = context.table(
    'status',
    () => [status],
    () => {
      const [url, title] = whereabouts()
      shown = `${url},${title}`
      return {
        ...settings(),
        url: encoder.stack(url),
        title: encoder.text(title),
        viewport: viewport(),
        browser: globalThis.navigator?.userAgent,
        limit: feed.logLength(),
        unmatchedRules: redaction.hasRules() ? unmatchedRules() : undefined,
      }
    },
  )
  const refresh = (): void => table.touch(status)
  feed.beforeBatch(() => whereabouts().join() === shown || refresh())
  context.whileConnected(() =>
    typeof window === 'undefined' ? undefined : listenOnWindow('resize', refresh),
  )
  redaction.onMatch(refresh)
  context.on('created', ({ part }) => part.kind === 'store' && redaction.hasRules() && refresh())
  return refresh
}
