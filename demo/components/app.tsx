import { useStore } from 'storelens/react'
import { view } from '../stores/view.ts'
import { Editor } from './editor.tsx'
import { Header } from './header.tsx'
import { Problems } from './problems.tsx'
import { Toast } from './toast.tsx'
import { Workspace } from './workspace.tsx'

function EditorSlot() {
  const id = useStore(view, 'editing')
  return id && <Editor key={id} id={id} />
}

export function App() {
  return (
    <>
      <Header />
      <Problems />
      <Workspace />
      <EditorSlot />
      <Toast />
    </>
  )
}
