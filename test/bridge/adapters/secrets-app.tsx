import { temporal } from 'zundo'
import { create } from 'zustand'
import { devtools, persist } from 'zustand/middleware'

localStorage.setItem('auth', '{"state":{"session":{"token":"SECRET-stored"}},"version":0}')

const useAuth = create(
  devtools(
    persist(
      temporal(() => ({ user: 'nobody', session: { token: 'SECRET-first' }, devices: {} })),
      { name: 'auth' },
    ),
    {
      name: 'auth',
      stateSanitizer: (state) => ({ ...state, session: { token: '<hidden>' }, devices: '<hidden>' }),
      actionSanitizer: (action) => ({ ...action, password: '<hidden>' }),
    },
  ),
)
let logins = 0
function logIn() {
  const token = `SECRET-token-${++logins}`
  const state = { user: `ann${logins}`, session: { token, pin: 975310 }, devices: { 'SECRET-key': logins } }
  useAuth.setState(state, undefined, { type: 'login', password: 'SECRET-password', token })
}

const Badge = ({ token, pin }) => <p>{token.length + (pin ?? 0)}</p>
function Session() {
  const session = useAuth((state) => state.session)
  const start = useAuth((state) => state.session.token.slice(0, 8))
  const device = useAuth((state) => state.devices['SECRET-key'])
  return <Badge token={session.token} pin={session.pin} session={session} size={start.length + device} />
}

export const App = () => (
  <>
    <h1>Shop</h1>
    <Session />
    <button id="add" onClick={logIn}>
      Log in
    </button>
  </>
)
