const everywhere = [
  {
    regex: '^(\\.\\./)+(bridge|panel|extension)/',
    message: 'The library knows devtools only through the probe.',
  },
  { regex: '^webextension-polyfill$', message: 'Only extension/ uses the extension API.' },
  { regex: '^immer$', message: 'The library has drafts of its own.' },
]
const react = { regex: '^react(-dom)?(/|$)', message: 'This part runs without React.' }

const featureRules = [
  { regex: '^\\.\\./core/(?!internal\\.ts$)', message: 'Features reach the core through core/internal.ts.' },
  {
    regex: '^\\.\\./(?!core/|merging/|probe/|storage/)[^/.]+/(?!index\\.ts$)',
    message: 'Features use one another only through their entry points.',
  },
]

const mayNotImport = (files, patterns) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns: [...everywhere, ...patterns] }] },
})

/** Outside itself, the folder may import only what starts with one of the `allowed` paths. */
const mayOnlyImport = (folder, allowed) =>
  mayNotImport(
    [`library/${folder}/**`],
    [
      react,
      {
        regex: `^(?=\\.\\./)${allowed.map((path) => `(?!${path.replaceAll('.', '\\.')})`).join('')}`,
        message: `library/${folder}/ may import ${allowed.join(', ') || 'nothing else of ours'}.`,
      },
    ],
  )

/** The probe's event stream and its types, which import nothing but `data`. */
const probe = ['../../probe/probe.ts', '../../probe/types.ts']

/** What each part of the library may import, as docs/architecture.md lists it. */
export const libraryLayers = [
  mayNotImport(['library/**'], [...featureRules, react]),
  mayNotImport(['library/react/**'], featureRules),
  mayOnlyImport('core/data', []),
  mayOnlyImport('core/drafts', ['../data/']),
  mayOnlyImport('core/tracking', ['../data/', ...probe]),
  mayOnlyImport('core/store', ['../data/', '../drafts/', '../tracking/', ...probe]),
  mayOnlyImport('merging', ['../core/data/']),
  mayOnlyImport('storage', ['../core/data/', '../core/internal.ts', '../merging/', '../probe/']),
  mayOnlyImport('probe', ['../core/', '../merging/']),
]
