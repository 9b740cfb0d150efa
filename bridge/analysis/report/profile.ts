import type { Tables } from '../../protocol/tables.ts'
import type { ProfiledWork, Report } from './types.ts'

/** Without the ids, and without what JSON would leave out. */
export function reportProfile({ profile }: Tables): Pick<Report, 'profile'> {
  if (!profile) return {}
  const reported = profile.rows.map(
    ({ kind, name, place, library, ms, line, memoised, slow }): ProfiledWork => ({
      ...{ kind, name, place, library, ms },
      ...(line && { line }),
      ...(memoised && { memoised }),
      ...(slow && { slow }),
    }),
  )
  return { profile: reported }
}
