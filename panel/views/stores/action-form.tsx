import { useId, useState, type FormEvent, type ReactNode } from 'react'
import { toLiteral } from '../../../bridge/protocol/literal.ts'
import type { Row } from '../../../bridge/protocol/topics.ts'
import { useModel, useRequest } from '../../model/hooks.ts'
import { reasonOf, showMessage } from '../../model/model.ts'
import { parseArguments } from '../../values/parse-value.ts'
import { Button, Notice, Select } from '../../widgets/index.ts'

/** Calls an action of a store with arguments that the person types. */
export function ActionForm({ store }: { store: Row<'stores'> }): ReactNode {
  const [model, request, suggestions] = [useModel(), useRequest(), useId()]
  const [action, setAction] = useState(store.actions[0] ?? '')
  const [text, setText] = useState('')
  const [error, setError] = useState<string>()
  // Another library's store takes any name, and the ones that it lists are only those seen so far.
  const closedList = store.library === 'storelens'
  if (closedList && !store.actions.length)
    return <Notice>{store.name} has no actions. Edit a value in the tree instead.</Notice>

  async function submit(event: FormEvent): Promise<void> {
    event.preventDefault()
    setError(undefined)
    try {
      const args = parseArguments(text).map((arg) => toLiteral(arg))
      await request('dispatch', { store: store.id, action, args })
      showMessage(model, 'plain', `Ran ${store.name}.${action}`)
    } catch (failure) {
      setError(reasonOf(failure))
    }
  }

  return (
    <>
      <form
        className="toolbar action-form"
        aria-label="Run an action"
        onSubmit={(event) => void submit(event)}
      >
        <span className="mono">{store.name}.</span>
        {closedList ? (
          <Select
            label="Action"
            value={action}
            options={store.actions.map((name) => ({ value: name, label: name }))}
            onChange={setAction}
          />
        ) : (
          <>
            <input
              className="field mono"
              aria-label="Action"
              placeholder="action"
              list={suggestions}
              spellCheck={false}
              value={action}
              onChange={(event) => setAction(event.target.value)}
            />
            <datalist id={suggestions}>
              {store.actions.map((name) => (
                <option key={name} value={name} />
              ))}
            </datalist>
          </>
        )}
        <span className="mono">(</span>
        <input
          className="field mono arguments"
          aria-label="Arguments"

          placeholder={'"text", 2, { done: true }'}
          spellCheck={false}
          value={text}
          onChange={(event) => {
            setText(event.target.value)
            setError(undefined)
          }}
        />
        <span className="mono">)</span>
        <Button label="Run" primary />
      </form>
      {error !== undefined && <Notice tone="bad">{error}</Notice>}
    </>
  )
}
