import type { ExcalidrawElement } from '@excalidraw/excalidraw/element/types'

function Shape({ shape }: { shape: ExcalidrawElement }) {
  return (
    <li>
      {shape.type} at {Math.round(shape.x)}, {Math.round(shape.y)}
    </li>
  )
}

export function ShapeList({ shapes }: { shapes: readonly ExcalidrawElement[] }) {
  return (
    <ul id="shapes">
      {shapes
        .filter((shape) => !shape.isDeleted)
        .map((shape) => (
          <Shape key={shape.id} shape={shape} />
        ))}
    </ul>
  )
}
