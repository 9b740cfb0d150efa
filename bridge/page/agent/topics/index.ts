import type { Topic } from '../types.ts'
import { reportAdapters } from './adapters.ts'
import { reportChannels } from './channels.ts'
import { reportEvents } from './events.ts'
import { reportFoundStores } from './found-stores.ts'
import { reportMatches } from './matches/index.ts'
import { hidePasswords } from './passwords.ts'
import { reportPersist } from './persist.ts'
import { reportRenders } from '../../capture/log/index.ts'
import { reportScripts } from './scripts/index.ts'
import { reportUndo } from './undo.ts'
import { reportContexts } from './contexts.ts'

/** The topics beside the stores, the timeline and the subscriptions, which the agent reports itself. */
export const allTopics: Topic[] = [
  hidePasswords,
  reportScripts,
  // Before the renders, so that a commit's stores are known when its hooks are.
  reportFoundStores,
  reportRenders,
  reportContexts,
  reportPersist,
  reportUndo,
  reportMatches,
  reportEvents,
  reportChannels,
  reportAdapters,
]
