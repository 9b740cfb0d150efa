import type { Library } from './library.ts'

export const storelens: Library = {
  names: /^storelens$/,
  narrow: () => ({ remedy: 'select only what it shows, by its path or with a selector that works it out' }),
  steady: () => ({ remedy: 'select each part by itself, or pass an equals option' }),
}
