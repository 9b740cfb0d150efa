import type { Library } from './library.ts'

export const jotai: Library = {
  names: /^jotai/,
  narrow({ hook, call }) {
    const takesOnlySetter =
      hook?.name === 'useAtom' && call?.results.length === 1 && /^set[A-Z]/.test(call.results[0]!)
    return {
      remedy: takesOnlySetter
        ? 'use useSetAtom, which does not subscribe'
        : 'read a derived atom, or a selectAtom, of only what it shows',
    }
  },
  steady: () => ({ remedy: 'give selectAtom an equality function, or read each part from its own atom' }),
}
