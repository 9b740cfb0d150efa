import type { Library } from './library.ts'

export const reactRouter: Library = {
  names: /^react-router(-dom)?$/,
  narrow: ({ hook }) => ({
    wakesFor: 'each navigation, also one that changes only the query or the state',
    remedy:
      hook?.name === 'useNavigate'
        ? 'use a <Link>, or call useNavigate in a small component around the button, since it subscribes to the location'
        : "move that call into a small component that passes only what is shown, such as `pathname`, to a memoised one, since React Router's hooks take no selector",
  }),
}
