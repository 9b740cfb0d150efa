import { current } from '../core/data/unwrap.ts'
import { untracked } from '../core/tracking/active-tracker.ts'

/**
 * A value that the devtools can keep. A store's proxy, such as `this.items` in an action, becomes the data that it
 * shows now, also as a field of a plain object or an array. Anything else is kept by reference.
 */
export const snapshot = (value: unknown): unknown =>
  untracked(() => {
    const data = current(value)
    if (data !== value || typeof value !== 'object' || Object.isFrozen(value)) return data
    const isList = Array.isArray(value)
    if (isList ? value.length > 50 : Object.getPrototypeOf(value) !== Object.prototype) return value
    // Descriptors, so that no getter runs.
    const fields = Object.getOwnPropertyDescriptors(value)
    const proxies = Object.values(fields).filter((field) => !Object.is(field.value, current(field.value)))
    for (const field of proxies) field.value = current(field.value)
    return proxies.length ? Object.defineProperties(isList ? [] : {}, fields) : value
  })
