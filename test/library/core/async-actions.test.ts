import { createStore, trackActions, type Change } from 'storelens'
import { expect, test } from 'vitest'

function gate() {
  let open!: () => void, fail!: (error: unknown) => void
  const opened = new Promise<void>((resolve, reject) => ([open, fail] = [resolve, reject]))
  return { opened, open, fail }
}

function makeTodos() {
  const todos = createStore('todos', {
    state: {
      list: [1, 2, 3].map((id) => ({ id, saves: 0 })),
      done: [] as { id: number; saves: number }[],
      count: 0,
    },
    actions: {
      bump() {
        this.count++
      },
      async count3(wait: Promise<void>) {
        this.count++
        await wait
        this.count++
        this.bump()
      },
      async save(index: number, wait: Promise<void>) {
        const todo = this.list[index]
        await wait
        todo.saves++
      },
      async drop(index: number, wait: Promise<void>) {
        const todo = this.list[index]
        await wait
        this.list = this.list.filter((other) => other !== todo)
      },
    },
  })
  const changes: Change[] = []
  todos.onChange((change) => changes.push(change))
  return { todos, changes }
}

test('each synchronous run is one change under the action’s name and call id', async () => {
  const { todos, changes } = makeTodos()
  await todos.actions.count3(Promise.resolve())
  expect(changes.map(({ action, state }: any) => [action, state.count])).toEqual([
    ['count3', 1],
    ['count3', 3],
  ])
  expect(changes[0].callId).toBe(changes[1].callId)
})

test('overlapping calls keep each other’s writes and their own call ids', async () => {
  const { todos, changes } = makeTodos()
  const { opened, open } = gate()
  const calls = [todos.actions.save(0, opened), todos.actions.save(0, opened), todos.actions.count3(opened)]
  open()
  await Promise.all(calls)
  expect(todos.getState()).toMatchObject({ count: 3, list: [{ saves: 2 }, {}, {}] })
  expect(changes.map(({ action }) => action)).toEqual(['count3', 'save', 'save', 'count3'])
  expect(changes[1].callId).not.toBe(changes[2].callId)
})

test('an async action that fails keeps what it wrote', async () => {
  const { todos } = makeTodos()
  await expect(todos.actions.count3(Promise.reject(new Error('offline')))).rejects.toThrow('offline')
  expect(todos.getState().count).toBe(1)
})

test.each([
  ['a row above it was removed', (draft) => draft.list.shift()],
  ['the list was reversed and it was edited', (draft) => (draft.list.reverse()[1].id = 2.0)],
  ['the list was filtered', (draft) => (draft.list = draft.list.filter(({ id }) => id > 1))],
  ['it moved to another list', (draft) => draft.done.push(...draft.list.splice(1, 1))],
])('a write to an object held over an await lands on it after %s', async (_, meanwhile) => {
  const { todos } = makeTodos()
  const { opened, open } = gate()
  const call = todos.actions.save(1, opened)
  todos.update(meanwhile)
  open()
  await call
  const { list, done } = todos.getState()
  expect([...list, ...done].filter(({ saves }) => saves)).toEqual([{ id: 2, saves: 1 }])
})

test.each([
  ['removed', (todos) => todos.update((draft) => draft.list.splice(1, 1))],
  ['replaced', (todos) => todos.set('list[1]', { id: 9, saves: 0 })],
  ['replaced by setState', (todos) => todos.setState({ list: structuredClone(todos.getState().list) })],
])('a write to an object that was %s meanwhile throws, naming the action', async (_, meanwhile) => {
  const { todos } = makeTodos()
  const { opened, open } = gate()
  const call = todos.actions.save(1, opened)
  meanwhile(todos)
  const state = todos.getState()
  open()
  await expect(call).rejects.toThrow('todos.save wrote to an object')
  expect(todos.getState()).toBe(state)
})

test('an object held over an await is still identical to the one in the list', async () => {
  const { todos } = makeTodos()
  const { opened, open } = gate()
  const call = todos.actions.drop(1, opened)
  todos.set('list[1].saves', 5)
  open()
  await call
  expect(todos.getState().list.map(({ id }) => id)).toEqual([1, 3])
})

test('trackActions stays pending until the last call ends, and shows the newest call’s error', async () => {
  const { todos } = makeTodos()
  const status = trackActions(todos)
  const [slow, fast] = [gate(), gate()]
  const calls = [slow, fast].map(({ opened }) => todos.actions.count3(opened).catch(() => {}))
  fast.fail('newest')
  await calls[1]
  expect(status.getState().count3).toEqual({ pending: true, error: 'newest' })
  slow.fail('older')
  await calls[0]
  expect(status.getState().count3).toEqual({ pending: false, error: 'newest' })
  await todos.actions.count3(Promise.resolve())
  expect(status.getState().count3).toEqual({ pending: false, error: undefined })
})
