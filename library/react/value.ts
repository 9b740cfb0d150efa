import { Fragment, createElement, type ReactElement } from 'react'
import type { CheckedPath, PathInput } from '../core/path-types.ts'
import { sourceOf } from '../core/readable.ts'
import type { Readable } from '../core/types.ts'
import { useReading } from './use-reading.ts'
import type { Selectable } from './use-store.ts'

/**
 * The value at a path as text. When it changes, the parent does not render.
 *
 * @example
 * <p>Total: <Value of={cart} path="total" /></p>
 */
export function Value<Source extends Readable<unknown>, const P extends PathInput>(props: {
  of: Source
  path: CheckedPath<Selectable<Source>, P>
}): ReactElement {
  return createElement(Fragment, null, String(useReading(sourceOf(props.of), props.path) ?? ''))
}
