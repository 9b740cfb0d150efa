import { placeBeside } from '../report/source.ts'
import type { Lever, Library, Subscription } from './library.ts'

/** `watch` makes the component that called `useForm` render, whichever component calls it. */
function findWatch({
  hook,
  at,
  body,
  component,
  components,
}: Subscription): Omit<Lever, 'remedy'> | undefined {
  if (hook?.name !== 'useForm') return
  const others = components
    .filter(({ library }) => !library)
    .map((holder) => ({ holder, body: holder.body, file: holder.source }))
  for (const place of [
    { holder: component, body, file: at },
    { holder: component, body: component.body, file: component.source },
    ...others,
  ]) {
    const call = place.body?.calls.find(({ name, selects }) => /(^|\.)watch$/.test(name) && !selects)
    if (!call || !place.file) continue
    const wakesFor = `each key in ${call.arguments ? 'the fields that it watches' : 'any field'}, and the whole form with it`
    return {
      at: placeBeside(place.file, call),
      holder: place.holder,
      name: `${call.name}()`,
      wakesFor,
      results: call.results,
    }
  }
}

const USE_WATCH = 'call useWatch instead, in a small component that uses the values'

export const reactHookForm: Library = {
  names: /^react-hook-form$/,
  narrow(subscription) {
    const watch = findWatch(subscription)
    if (watch) return { ...watch, remedy: USE_WATCH }
    return subscription.hook?.name === 'useWatch'
      ? {
          remedy:
            'give useWatch the names of the fields that it shows, or a compute function that works out what it shows',
        }
      : { remedy: 'read formState with useFormState, in a small component that shows it' }
  },
  lower(subscription) {
    const watch = findWatch(subscription)
    if (watch) return { ...watch, remedy: USE_WATCH }
    if (subscription.hook?.name === 'useForm')
      return {
        results: ['formState'],
        remedy: 'read formState with useFormState, in a small component that shows it',
      }
  },
}
