import {
  addEdge,
  type Edge,
  type Node,
  type OnConnect,
  type OnEdgesChange,
  type OnNodesChange,
} from '@xyflow/react'
import { create } from 'zustand'

export type Task = Node<{ label: string; done: boolean }, 'task'>

const COLUMNS = 5

const task = (index: number): Task => ({
  id: `${index + 1}`,
  type: 'task',
  position: { x: 40 + (index % COLUMNS) * 190, y: 60 + Math.floor(index / COLUMNS) * 100 },
  data: { label: `Task ${index + 1}`, done: false },
})
const tasks = Array.from({ length: 20 }, (_, index) => task(index))

interface Workflow {
  nodes: Task[]
  edges: Edge[]
  onNodesChange: OnNodesChange<Task>
  onEdgesChange: OnEdgesChange
  onConnect: OnConnect
  addTask(): void
  updateTask(id: string, data: Partial<Task['data']>): void
}

export const useWorkflow = create<Workflow>((set, get) => ({
  nodes: tasks,
  edges: tasks
    .slice(COLUMNS)
    .map(({ id }, index) => ({ id: `to-${id}`, source: `${index + 1}`, target: id })),
  onNodesChange: (changes) => set({ nodes: changes.applyTo(get().nodes) }),
  onEdgesChange: (changes) => set({ edges: changes.applyTo(get().edges) }),
  onConnect: (connection) => set({ edges: addEdge(connection, get().edges) }),
  addTask: () => set({ nodes: [...get().nodes, task(get().nodes.length)] }),
  updateTask(id, data) {
    set({
      nodes: get().nodes.map((node) =>
        node.id === id ? { ...node, data: { ...node.data, ...data } } : node,
      ),
    })
  },
}))
