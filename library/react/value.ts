import { Fragment, createElement, type ReactElement } from 'react'
import {
  sourceOf,
  type CheckedPath,
  type PathInput,
  type Readable,
  type WithValues,
} from '../core/internal.ts'
import type { Selectable } from './use-store.ts'
import { useTracked } from './use-tracked.ts'

/**
 * The value at a path as text. When it changes, the parent does not render.
 *
 * @example
 * <p>Total: <Value of={cart} path="total" /></p>
 */
export function Value<Known, const P extends PathInput>(props: {
  of: Readable<unknown> & WithValues<Known>
  path: CheckedPath<Known, P>
}): ReactElement
export function Value<Source extends Readable<unknown>, const P extends PathInput>(props: {
  of: Source
  path: CheckedPath<Selectable<Source>, P>
}): ReactElement
export function Value(props: { of: Readable<unknown>; path: PathInput }): ReactElement {
  return createElement(Fragment, null, String(useTracked(sourceOf(props.of), props.path) ?? ''))
}
