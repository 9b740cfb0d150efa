import type { ActiveStore, AgentTools, ForeignStore, Unread } from './types.ts'
import { controlStore, endVisit } from './controls.ts'
import { trackSubscribers } from './subscribers.ts'
import { createViews } from './views.ts'

const MAX_ACTION_NAMES = 200

export function activateStore(store: ForeignStore, tools: AgentTools): ActiveStore {
  const { driver, options, unread, part, position, registry } = store
  const translator = driver.translator?.(tools)
  const writer = driver.writer?.(tools)
  const views = createViews(store, translator?.translate)
  const seenNames = new Set<string>()
  let begun = false

  /** What a sanitiser removes has to be hidden elsewhere from now on, so they run even if nobody reads the change. */
  function read([change, sent, state]: Unread): void {
    if (options.stateSanitizer) void [change.previous, change.state]
    // This takes a copy, for the app may fill the same object in again.
    const { action } = change
    change.unlisted ||= !views.passes(sent, state)
    if (!change.unlisted && seenNames.size < MAX_ACTION_NAMES) seenNames.add(action)
  }

  function readUnread(): void {
    if (options.stateSanitizer && !begun) {
      begun = true
      // The first state is what `persist` may still have stored.
      void [store.viewOf(store.initial), position.presentView.value]
    }
    if (!unread.changes.items.length) return
    const held = unread.changes.takeAll()
    held.forEach(read)
    const changes = held.map(([change]) => change)
    const missed = unread.lost && (options.stateSanitizer || options.actionSanitizer)
    unread.lost = false
    registry.report?.({
      type: 'caughtUp',
      store: part,
      unlisted: changes.filter((change) => change.unlisted),
      sanitizedFrom: missed ? changes[0] : undefined,
    })
  }

  return {
    reader: views.reader,
    controls: controlStore(store, writer, views),
    subscribers: trackSubscribers(store),
    owns: translator?.owns,
    endVisit: () => endVisit(store),
    readUnread,
    readNow(held) {
      read(held)
      const [change, sent] = held
      if (!change.unlisted) change.trace ??= views.traceOf(sent)
    },
    actionNames() {
      readUnread()
      return writer ? (writer.actionNames?.(position.shown) ?? [...seenNames]) : []
    },
  }
}
