import type { Library } from './library.ts'

export const mobx: Library = {
  names: /^mobx/,
  // An observer has no hook call of the app's: it subscribes to all that its render reads.
  narrow: ({ component }) => ({
    at: component.library ? undefined : (component.source ?? undefined),
    name: 'observer',
    wakesFor: 'each observable that its render reads',
    remedy:
      'read a computed value of only what it shows, or read the observable in a small observer further down',
  }),
  lower: ({ component }) => ({
    at: component.source ?? undefined,
    name: 'observer',
    remedy: 'read the observables that change in a small observer of their own',
  }),
}
