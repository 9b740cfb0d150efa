import {
  createElement,
  forwardRef,
  memo,
  type ComponentType,
  type JSX,
  type NamedExoticComponent,
  type RefAttributes,
} from 'react'
import { useComputed } from './use-store.ts'

type PropsOf<Component> =
  Component extends ComponentType<infer Props> ? JSX.LibraryManagedAttributes<Component, Props> : never
type InstanceOf<Component> = Component extends new (...args: never) => infer Instance ? Instance : unknown

/** Fails to compile where a mapped prop does not fit the component's prop of that name. */
type Accepting<Component, Mapped> =
  Mapped extends Pick<PropsOf<Component>, keyof Mapped & keyof PropsOf<Component>> ? unknown : never

/** What `connect` returns: it takes a component and gives one that no longer needs the mapped props. */
export type Connector<Own, Mapped> = <
  Component extends ComponentType<never> | (new (props: never) => unknown),
>(
  component: Component & Accepting<Component, Mapped>,
) => NamedExoticComponent<Omit<PropsOf<Component>, keyof Mapped> & Own & RefAttributes<InstanceOf<Component>>>

/**
 * Gives a class component props from any stores. A `ref` reaches the component itself.
 *
 * @example
 * const Total = connect(() => ({ total: cart.state.total }))(TotalView)
 */
export function connect<Mapped extends object, Own extends object = object>(
  mapToProps: (own: Own) => Mapped,
): Connector<Own, Mapped> {
  const wrap = (component: ComponentType<object>): unknown => {
    const Connected = forwardRef((own: object, ref) => {
      const mapped = useComputed(() => ({ ...mapToProps(own as Own) }), [own])
      return createElement(component, { ...own, ...mapped, ...(ref && { ref }) })
    })
    Connected.displayName = `connect(${component.displayName || component.name || 'Component'})`
    return memo(Connected)
  }
  return wrap as unknown as Connector<Own, Mapped>
}
