import { createScope } from 'storelens'
import { onTestFinished } from 'vitest'

/** Makes stores that end with the test. */
export function inTest<Made>(make: () => Made): Made {
  const scope = createScope(make)
  onTestFinished(scope.dispose)
  return scope.value
}
