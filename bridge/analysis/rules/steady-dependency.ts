// The cure for a dependency that need not change, which loops and redone hooks share.
import { codeSpan } from '../../protocol/code-spans.ts'
import type { Line } from '../report/cures.ts'
import type { Dependency } from '../report/dependencies.ts'
import { lineIn } from '../report/lines.ts'
import { codeOfPlace } from './wording.ts'

export function lineOfDependency({ chain }: Dependency): Line {
  const { component, at } = chain.at(-1)!
  return lineIn(component, at)
}

/** As "`run` is new because `options` is new but equal". */
export function codeOfChain({ chain, fresh }: Dependency): string {
  const names = [...new Set(chain.map(({ name }) => codeSpan(name)))]
  const last = fresh?.isFunction ? 'a new function' : 'new but equal'
  return names.length > 1 ? `${names[0]} is new because ${names.at(-1)} is ${last}` : `${names[0]} is ${last}`
}

export function remedyForDependency({ chain, fresh, isState }: Dependency): string {
  const { name, at } = chain.at(-1)!
  const value = codeSpan(name)
  if (isState) return `depend on the fields of ${value} that it uses, or stop setting ${value} to a copy`
  if (!fresh) return `keep ${value} stable where it is made, or depend on the fields of it that are used`
  const where = fresh.returnedBy ? ` in ${codeSpan(fresh.returnedBy)}` : at ? ` at ${codeOfPlace(at)}` : ''
  const keep = `keep it with ${fresh.isFunction ? 'useCallback' : 'useMemo'}`
  return fresh.uses.length
    ? `${keep.replace('it', value)}${where}`
    : `move ${value}${where} to the top level, since it uses nothing of the render, or ${keep}`
}
