import { Handle, Position, type NodeProps } from '@xyflow/react'
import { useWorkflow, type Task } from './store.ts'

export function TaskNode({ id, data, selected }: NodeProps<Task>) {
  const updateTask = useWorkflow((state) => state.updateTask)
  return (
    <div
      style={{
        width: 130,
        padding: 10,
        background: 'white',
        border: `1px solid ${selected ? 'blue' : 'gray'}`,
      }}
    >
      <Handle type="target" position={Position.Top} />
      <input
        type="checkbox"
        className="nodrag"
        aria-label="Done"
        checked={data.done}
        onChange={(event) => updateTask(id, { done: event.target.checked })}
      />
      {data.label}
      <Handle type="source" position={Position.Bottom} />
    </div>
  )
}
