import { fieldOf } from '../../../values/read.ts'
import { hasFunctions } from '../../finder/shapes.ts'
import { followSnapshots, type SnapshotSource } from '../../finder/subscribed-store.ts'
import type { FindableLibrary } from '../../finder/types.ts'

/** To learn the actions' names, `dispatch` would have to be wrapped. `useDispatch` would then run effects again. */
const NAMING = { library: 'redux', action: '(unnamed action)', nameOf: () => 'redux' }

/** Found through the value of react-redux's `Provider`. */
export const redux: FindableLibrary = {
  name: 'redux',
  inProvider(value) {
    const api = fieldOf(value, 'store') as Required<SnapshotSource>
    if (!hasFunctions(fieldOf(value, 'subscription'), 'addNestedSub')) return
    if (!hasFunctions(api, 'getState', 'subscribe', 'dispatch')) return
    const source = { getState: api.getState, subscribe: api.subscribe, api }
    return { store: api, follow: (context) => followSnapshots(NAMING, source, context) }
  },
}
