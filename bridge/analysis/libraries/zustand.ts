import type { Library } from './library.ts'

export const zustand: Library = {
  names: /^zustand/,
  narrow: ({ call }) => ({
    remedy: `${call?.arguments === 0 ? 'give it a selector that returns' : 'select'} only what it shows, with useShallow if that is several values. A handler can read the rest with getState()`,
  }),
  steady: () => ({ remedy: 'wrap the selector in useShallow, or select each part by itself' }),
}
