import { Admin, Resource } from 'react-admin'
import { dataProvider } from './data.ts'
import { PostEdit, PostList } from './posts.tsx'

export function App() {
  return (
    <Admin dataProvider={dataProvider} disableTelemetry>
      <Resource name="posts" list={PostList} edit={PostEdit} />
      <Resource name="authors" recordRepresentation="name" />
    </Admin>
  )
}
