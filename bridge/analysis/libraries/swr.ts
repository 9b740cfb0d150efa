import type { Library } from './library.ts'

export const swr: Library = {
  names: /^swr$/,
  narrow({ call, ownCall, changes }) {
    const spread = call?.spread ?? ownCall?.spread
    if (spread) {
      return {
        at: spread,
        wakesFor: 'each field of the result, such as `isValidating`, because a spread reads them all',
        remedy: 'name the fields that are needed in place of the spread',
      }
    }
    return changes.includes('data')
      ? {
          remedy:
            'give it a compare option that looks only at what it shows, under a key that nothing else reads',
        }
      : { remedy: 'take from the result only the fields that it shows' }
  },
}
