import fc from 'fast-check'
import { batch, computed, createScope, createStore, effect, family, getStore } from 'storelens'
import { expect, test, vi } from 'vitest'

const makeUser = () => createStore('user', { state: { profile: { name: 'a', age: 1 }, tags: ['x'] } })

test('a computed value runs when it is read, and again only after something that it read has changed', () => {
  const user = makeUser()
  const fn = vi.fn(() => user.state.profile.name.toUpperCase())
  const name = computed(fn)
  expect(fn).not.toHaveBeenCalled()
  name.getState()
  user.set('profile.age', 2)
  expect(name.getState()).toBe('A')
  expect(fn).toHaveBeenCalledTimes(1)
  user.state.profile.name = 'b'
  expect(name.getState()).toBe('B')
})

test('it gives plain data, and follows all of an object that it returns', () => {
  const user = makeUser()
  const found = computed(() => (user.state.profile.name ? [user.state.profile] : []))
  expect(found.getState()[0]).toBe(user.getState().profile)
  user.set('profile.age', 2)
  expect(found.getState()[0].age).toBe(2)
})

test('it follows what a function in its result reads later', () => {
  const user = makeUser()
  const getter = computed(() => {
    const { profile } = user.state
    return profile.name && (() => profile.age)
  })
  getter.getState()
  user.set('profile.age', 2)
  expect((getter.getState() as () => number)()).toBe(2)
})

test('one object is identical to itself in two places of the state', () => {
  const row = { id: 1 }
  const store = createStore('s', {
    state: { rows: [{ id: 0 }, row], selected: row },
    computed: {
      index() {
        return this.rows.findIndex((other) => other === this.selected)
      },
    },
  })
  expect(store.state.index).toBe(1)
  store.state.selected.id = 5
  expect(store.getState()).toEqual({ rows: [{ id: 0 }, { id: 1 }], selected: { id: 5 } })
  expect(store.state.index).toBe(-1)
})

test('a cycle throws, naming its members, and mends when the state leaves it', () => {
  const store = createStore('s', {
    state: { loop: true },
    computed: {
      egg(): number {
        return this.loop ? this.hen : 1
      },
      hen(): number {
        return this.egg
      },
    },
  })
  expect(() => store.state.egg).toThrow('egg → hen → egg')
  store.set('loop', false)
  expect(store.state.hen).toBe(1)
})

test('a computed value cannot write', () => {
  const user = makeUser()
  expect(computed(() => user.state.tags.push('y')).getState).toThrow('read-only')
  expect(computed(() => (user.state.tags = [])).getState).toThrow('read-only')
  expect(user.getState().tags).toEqual(['x'])
})

test('an effect cleans up before each run and when it stops', () => {
  const user = makeUser()
  const log: string[] = []
  const stop = effect(() => {
    const { name } = user.state.profile
    log.push(`run ${name}`)
    return () => log.push(`clean ${name}`)
  })
  user.set('profile.age', 2)
  user.set('profile.name', 'b')
  stop()
  user.set('profile.name', 'c')
  expect(log).toEqual(['run a', 'clean a', 'run b', 'clean b'])
})

test('an effect follows get, getState and a view that it did not take itself', () => {
  const user = makeUser()
  const { profile } = user.state
  const effects = [() => user.get('profile.age'), () => user.getState().profile.age, () => profile.age].map(
    (fn) => vi.fn(fn),
  )
  effects.forEach((fn) => effect(fn))
  user.set('profile.age', 2)
  user.set('profile.name', 'b')
  expect(effects.map(({ mock }) => mock.results.map(({ value }) => value))).toEqual([
    [1, 2],
    [1, 2, 2],
    [1, 2],
  ])
})

test('an effect may write, and does not depend on a list that it only pushes to', () => {
  const [user, log] = [makeUser(), createStore('log', { state: { names: [] as string[] } })]
  effect(() => log.state.names.push(user.state.profile.name))
  user.set('profile.name', 'b')
  expect(log.getState().names).toEqual(['a', 'b'])
})

test('an effect that keeps waking itself is reported instead of hanging', () => {
  const reported = vi.spyOn(console, 'error').mockImplementation(() => {})
  const user = makeUser()
  effect(() => user.state.profile.age++)()
  expect(String(reported.mock.calls[0][0])).toContain('keeps waking itself')
  reported.mockRestore()
})

test('a scope ends its stores, effects and listeners, but not a family’s members', () => {
  const user = makeUser()
  const editor = family((id: string) => createStore(`editor ${id}`, { state: { text: '' } }))
  const heard = vi.fn()
  const scope = createScope(() => {
    effect(() => user.state.profile.age > 1 && heard())
    user.subscribe(heard)
    user.onChange(heard)
    user.watch('profile.age', heard)
    editor('a')
    return createStore('scoped', { state: {} })
  })
  expect(getStore('scoped')).toBe(scope.value)
  scope.dispose()
  user.set('profile.age', 2)
  expect(heard).not.toHaveBeenCalled()
  expect(getStore('scoped')).toBeUndefined()
  expect(getStore('editor a')).toBe(editor('a'))
  editor.delete('a')
  expect(getStore('editor a')).toBeUndefined()
})

test('random graphs show no stale value and no glitch, and nothing runs twice for one change', () => {
  const CELLS = 6
  const node = fc.tuple(fc.nat(), fc.nat(), fc.nat(), fc.boolean())
  const step = fc.array(fc.tuple(fc.nat(CELLS - 1), fc.nat(2)), { minLength: 1, maxLength: 3 })
  fc.assert(
    fc.property(
      fc.array(node, { minLength: 1, maxLength: 14 }),
      fc.array(step, { maxLength: 12 }),
      (nodes, steps) => {
        const stores = [0, 1].map((id) => createStore(`cells ${id}`, { state: { cells: [0, 0, 0] } }))
        const model = Array(CELLS).fill(0)
        const values: ReturnType<typeof computed<number>>[] = []
        // A node reads one earlier node, which decides which other one it reads.
        const evaluate = (index, read) => {
          const [test, left, right] = nodes[index].slice(0, 3).map((choice: any) => choice % (CELLS + index))
          const first = read(test)
          return (first + read(first % 2 ? left : right)) % 3
        }
        const truth = (id) => (id < CELLS ? model[id] : evaluate(id - CELLS, truth))
        const live = (id) =>
          id < CELLS ? stores[id % 2].state.cells[id >> 1] : values[id - CELLS].getState()

        const runs = new Map<string, number>()
        const glitches: string[] = []
        const lastInputs = new Map<string, string>()
        const run = (name, index) => {
          const inputs: number[] = []
          const result = evaluate(index, (id) => {
            inputs.push(live(id))
            if (inputs.at(-1) !== truth(id)) glitches.push(`${name} read a wrong ${id}`)
            return inputs.at(-1)
          })
          if (lastInputs.get(name) === `${inputs}`) glitches.push(`${name} ran with nothing changed`)
          lastInputs.set(name, `${inputs}`)
          runs.set(name, (runs.get(name) ?? 0) + 1)
          return result
        }
        const seen = new Map<number, number>()
        nodes.forEach((_, index) => values.push(computed(() => run(`computed ${index}`, index))))
        nodes.forEach(
          ([, , , watched], index) => watched && effect(() => seen.set(index, run(`effect ${index}`, index))),
        )

        steps.forEach((writes, turn) => {
          runs.clear()
          for (const [id, next] of writes) model[id] = next
          batch(() => writes.forEach(([id, next]) => stores[id % 2].set(['cells', id >> 1], next)))
          for (const [index, last] of seen) expect(last).toBe(truth(CELLS + index))
          if (turn % 3 === 0)
            values.forEach((one, index) => expect(one.getState()).toBe(truth(CELLS + index)))
          expect(Math.max(0, ...runs.values())).toBeLessThanOrEqual(1)
        })
        expect(glitches).toEqual([])
      },
    ),
    { seed: 20261221, numRuns: 400 },
  )
})
