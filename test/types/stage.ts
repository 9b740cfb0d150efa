import { createStore } from 'storelens'
import { stage } from 'storelens/stage'
import { expectTypeOf } from 'vitest'

const draft = stage(
  createStore('counter', {
    state: { count: 0, limits: { max: 10 } },
    computed: {
      full(): boolean {
        return this.count >= this.limits.max
      },
    },
    actions: {
      add(amount: number) {
        this.count += amount
      },
      clear() {
        this.count = 0
      },
    },
  }),
)

expectTypeOf(draft.state.full).toEqualTypeOf<boolean>()
draft
  .run('clear')
  .run('add', [1], { times: 20, when: (staged) => !staged.full })
  .apply({ paths: ['count', 'limits.max'], when: (staged) => staged.full })

// @ts-expect-error No such action.
draft.run('subtract', [1])
// @ts-expect-error The argument is missing.
draft.run('add')
// @ts-expect-error The argument is wrong.
draft.run('add', ['1'])
// @ts-expect-error No such path.
draft.apply({ paths: ['limits.min'] })
