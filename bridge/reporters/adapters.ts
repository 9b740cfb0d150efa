import { standInDoor } from '../adapters/door.ts'
import { isEnabled, setEnabled } from '../adapters/switch.ts'
import type { Reporter } from '../agent/types.ts'

/** The switch of the stand-in. Other libraries' stores need no topic: they are in the probe like ours. */
export const reportAdapters: Reporter = (agent) => {
  const door = standInDoor()
  const table = agent.table(
    'standIn',
    () => (door ? [door] : []),
    ({ isActive }) => ({ enabled: isEnabled(), active: isActive() }),
  )
  agent.command('standIn.set', ({ enabled }) => {
    if (!door) throw new Error('storelens: only the extension can answer in place of Redux DevTools.')
    setEnabled(enabled)
    table.touch(door)
  })
}
