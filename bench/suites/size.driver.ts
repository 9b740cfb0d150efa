import type { Result } from '../measure.ts'
import { gzipped, modules } from '../size/gzipped.ts'

async function compare(
  work: string,
  entrants: Record<string, string>,
  limits?: Result['limits'],
): Promise<Result> {
  const samples: Result['samples'] = {}
  for (const [name, code] of Object.entries(entrants)) samples[name] = [await gzipped(code)]
  return { work, unit: 'kB', samples, limits }
}

export default async (): Promise<Result[]> => [
  await compare(
    'Gzipped: a store and its hook',
    {
      storelens: modules.store,
      'Redux Toolkit': modules.redux,
      zustand: `export { create } from 'zustand'`,
      valtio: `export { proxy, useSnapshot } from 'valtio'`,
      jotai: `export { atom, useAtom } from 'jotai'`,
      MobX: `export { makeAutoObservable } from 'mobx'; export { observer } from 'mobx-react-lite'`,
    },
    { 'Redux Toolkit': 1 },
  ),
  await compare(
    'Gzipped: matching',
    { storelens: modules.match, 'ts-pattern': modules.tsPattern },
    { 'ts-pattern': 1 },
  ),
]
