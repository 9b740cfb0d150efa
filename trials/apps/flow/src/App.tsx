import { Background, Controls, MiniMap, Panel, ReactFlow } from '@xyflow/react'
import '@xyflow/react/dist/style.css'
import { useState } from 'react'
import { Inspector } from './Inspector.tsx'
import { useWorkflow } from './store.ts'
import { TaskNode } from './TaskNode.tsx'

const nodeTypes = { task: TaskNode }

export function App() {
  const { nodes, edges, onNodesChange, onEdgesChange, onConnect, addTask } = useWorkflow()
  const [showMap, setShowMap] = useState(true)

  return (
    <div style={{ display: 'flex', height: '100vh' }}>
      <div style={{ flex: 1 }}>
        <ReactFlow
          nodes={nodes}
          edges={edges}
          nodeTypes={nodeTypes}
          onNodesChange={onNodesChange}
          onEdgesChange={onEdgesChange}
          onConnect={onConnect}
          defaultEdgeOptions={{ type: 'smoothstep' }}
        >
          <Panel position="top-left">
            <button id="add" onClick={addTask}>
              Add a task
            </button>
            <button id="map" onClick={() => setShowMap(!showMap)}>
              Map
            </button>
          </Panel>
          <Background />
          <Controls />
          {showMap && <MiniMap />}
        </ReactFlow>
      </div>
      <Inspector />
    </div>
  )
}
