import { useSyncExternalStore } from 'react'
import { startTestAgent } from '../test-panel.ts'

/** Each update in these tests is made by a function whose name starts with "by", which its stack then has. */
export async function watch(options = {}) {
  const panel = await startTestAgent(options).openPanel()
  const find = (table, id) => panel.rows(table).find((row) => row.id === id)
  return Object.assign(panel, {
    async updates() {
      await panel.settle()
      const renders = panel.rows('commits').flatMap((commit) => commit.renders)
      const updates = renders.flatMap(({ name, key, causes, trigger }) =>
        causes
          .filter(({ kind }) => !['mount', 'parent', 'props'].includes(kind))
          .map(({ at, hook, effectOf, untraced }) => ({
            name: name + (key ?? '') + (hook ? `.${hook}` : ''),
            by: untraced ? 'untraced' : /at (?:\S+\.)?(by\w+)/.exec(find('rawPlaces', at)?.stack)?.[1],
            event: find('triggers', trigger)?.event,
            target: find('triggers', trigger)?.target,
            trigger,
            effectOf: find('components', effectOf)?.name,
          })),
      )
      await panel.request('renders.clear', {})
      return updates
    },
  })
}
export const lines = (updates) => updates.map(({ name, by }) => `${name} ${by}`)

export function bareStore() {
  const listeners = new Set<() => void>()
  let value = 0
  const subscribe = (listener) => (listeners.add(listener), () => void listeners.delete(listener))
  return {
    useValue: () => useSyncExternalStore(subscribe, () => value),
    bump: () => (value++, listeners.forEach((listener) => listener())),
  }
}
