import { useWorkflow } from './store.ts'

function Progress() {
  const nodes = useWorkflow((state) => state.nodes)
  const edges = useWorkflow((state) => state.edges)
  return (
    <p id="progress">
      {nodes.filter((node) => node.data.done).length} of {nodes.length} done, {edges.length} links
    </p>
  )
}

export function Inspector() {
  const selected = useWorkflow((state) => state.nodes.find((node) => node.selected))
  const updateTask = useWorkflow((state) => state.updateTask)
  return (
    <aside style={{ width: 220, padding: 12 }}>
      <Progress />
      {selected && (
        <label>
          Name
          <input
            id="name"
            value={selected.data.label}
            onChange={(event) => updateTask(selected.id, { label: event.target.value })}
          />
        </label>
      )}
    </aside>
  )
}
