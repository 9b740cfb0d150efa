import type { Lever, Library, Subscription } from './library.ts'

/** `connect` subscribes in a component of its own, but the app has written what it selects. */
function ofConnect(
  { component, wrapped }: Subscription,
  isFresh: boolean,
): Omit<Lever, 'remedy'> | undefined {
  if (!component.library) return
  const connects = wrapped?.wrappers?.filter(({ name }) => name === 'connect') ?? []
  const { place, fresh } = connects.find((one) => !!one.fresh === isFresh) ?? connects[0] ?? {}
  const at = (isFresh ? fresh?.place : undefined) ?? place
  return at && { at, holder: wrapped, name: (isFresh ? fresh?.returnedBy : undefined) ?? 'mapStateToProps' }
}

export const redux: Library = {
  names: /redux/,
  narrow(subscription) {
    const connect = ofConnect(subscription, false)
    return connect
      ? { ...connect, remedy: 'return from mapStateToProps only the values that it shows' }
      : {
          remedy:
            'select only what it shows, with shallowEqual if that is several values. A handler can read the rest from useStore()',
        }
  },
  steady(subscription) {
    const connect = ofConnect(subscription, true)
    return connect
      ? {
          ...connect,
          remedy: 'build that value with createSelector, since connect compares each prop by identity',
        }
      : { remedy: 'pass shallowEqual to useSelector, or build the value with createSelector' }
  },
}
