import type { Topic } from '../../types.ts'
import { STACK_CHARACTERS } from '../../../../protocol/places.ts'
import { followScripts, type LoadedScripts } from './loaded-scripts.ts'

/** Lists the page's scripts while a panel is connected, so that their source maps can be found. */
export const reportScripts: Topic = (agent) => {
  const rows = new Map<string, { url: string }>()
  let scripts: LoadedScripts | undefined
  const table = agent.table(
    'scripts',
    () => (addNew(), rows.values()),
    ({ url }: { url: string }) => ({ url: agent.stack(url, STACK_CHARACTERS) }),
  )

  function addNew(): void {
    for (const url of scripts?.list().keys() ?? []) {
      if (rows.has(url)) continue
      const row = { url }
      rows.set(url, row)
      table.touch(row)
    }
  }

  agent.whileConnected(() => {
    const followed = (scripts = followScripts(addNew))
    addNew()
    return followed.stop
  })
}
