import { jotai } from './jotai.ts'
import type { Library } from './library.ts'
import { mobx } from './mobx.ts'
import { reactHookForm } from './react-hook-form.ts'
import { reactRouter } from './react-router.ts'
import { redux } from './redux.ts'
import { storelens } from './storelens.ts'
import { swr } from './swr.ts'
import { tanstackQuery } from './tanstack-query.ts'
import { tanstackRouter } from './tanstack-router.ts'
import { tanstackTable } from './tanstack-table.ts'
import { zustand } from './zustand.ts'

const LIBRARIES: readonly Library[] = [
  jotai,
  mobx,
  reactHookForm,
  reactRouter,
  redux,
  storelens,
  swr,
  tanstackQuery,
  tanstackRouter,
  tanstackTable,
  zustand,
]

/** An unknown library has none, and gets the general advice. */
export const libraryOf = (name: string | null): Library | undefined =>
  name ? LIBRARIES.find(({ names }) => names.test(name)) : undefined
