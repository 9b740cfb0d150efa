const outside = [
  {
    regex: '^(\\.\\./)+(bridge|panel|extension)/',
    message: 'The library knows devtools only through the probe.',
  },
  {
    regex: '^\\.\\./(?!core/|probe/)[^/.]+/(?!index\\.ts$)',
    message: 'Features use one another only through their entry points.',
  },
  { regex: '^webextension-polyfill$', message: 'Only extension/ uses the extension API.' },
]
const react = { regex: '^react(-dom)?(/|$)', message: 'This part runs without React.' }
const immer = { regex: '^immer$', message: 'Immer sits behind library/core/engine.ts.' }

const mayNotImport = (files, patterns) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
})

/** What each part of the library may import, as docs/architecture.md lists it. */
export const libraryLayers = [
  mayNotImport(['library/**'], [...outside, react, immer]),
  mayNotImport(['library/core/engine.ts'], [...outside, react]),
  mayNotImport(['library/react/**'], [...outside, immer]),
]
