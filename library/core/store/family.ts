import { untracked } from '../tracking/active-tracker.ts'
import { addCleanup, inScope } from '../tracking/cleanups.ts'
import { createScope, type Scope } from './scope.ts'

/** What `family` returns: call it with a key to get that key's member. */
export interface Family<Key, Args extends unknown[], Member> {
  /** The member for a key. Further arguments go to the factory, so they count at first use only. */
  (key: Key, ...args: Args): Member
  /** Whether the key has a member now. */
  has(key: Key): boolean
  /** The keys that have a member, oldest first. */
  keys(): Key[]
  /** Ends a member, with the stores, effects and listeners that its factory made. Says whether there was one. */
  delete(key: Key): boolean
  /** Ends every member. */
  clear(): void
}

/**
 * One member for each key, made at first use and kept until it is deleted. Keys are compared as in a Map.
 *
 * @example
 * const editor = family((id: string) => createStore(`editor ${id}`, { state: { text: '' } }))
 * editor('a').set('text', 'Hello')
 */
export function family<Key, Args extends unknown[], Member>(
  factory: (key: Key, ...args: Args) => Member,
): Family<Key, Args, Member> {
  const members = new Map<Key, Scope<Member>>()
  const remove = (key: Key): boolean => {
    const member = members.get(key)
    members.delete(key)
    member?.dispose()
    return !!member
  }
  const clear = (): void => [...members.keys()].forEach(remove)
  addCleanup(clear)

  const get = (key: Key, ...args: Args): Member => {
    // A member belongs to the family, not to the scope or the effect that happens to ask for it first.
    const member =
      members.get(key) ?? untracked(() => inScope(undefined, () => createScope(() => factory(key, ...args))))
    members.set(key, member)
    return member.value
  }
  return Object.assign(get, {
    has: (key: Key) => members.has(key),
    keys: () => [...members.keys()],
    delete: remove,
    clear,
  })
}
