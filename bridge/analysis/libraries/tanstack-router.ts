import type { Library } from './library.ts'

export const tanstackRouter: Library = {
  names: /^@tanstack\/(react-router|router-core)$/,
  narrow: ({ call, hook }) => ({
    remedy: call?.selects
      ? `have its select return only what the page depends on${hook?.name === 'useLocation' ? ', such as `pathname` in place of `href`' : ''}`
      : 'give it a select that returns only the values that it shows, with structuralSharing: true if that is several. Leave out any that it needs only at first or in a handler, and read those from useRouter().state',
  }),
  steady: () => ({ remedy: 'pass structuralSharing: true beside its select, or select each part by itself' }),
}
