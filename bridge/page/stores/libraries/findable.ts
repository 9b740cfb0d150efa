import type { FindableLibrary } from '../finder/types.ts'
import { jotai } from './jotai/find.ts'
import { redux } from './redux/find.ts'
import { tanstackQuery } from './tanstack-query.ts'
import { zustand } from './zustand/find.ts'

/** The libraries whose stores are found in React's tree. */
export const findableLibraries: FindableLibrary[] = [zustand, redux, tanstackQuery, jotai]
