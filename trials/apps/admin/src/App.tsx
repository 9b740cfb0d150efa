import { Admin, Notification, Resource } from 'react-admin'
import { dataProvider } from './data.ts'
import { PostEdit, PostList } from './posts.tsx'

const LastingNotification = () => <Notification autoHideDuration={null} />

export function App() {
  return (
    <Admin dataProvider={dataProvider} notification={LastingNotification} disableTelemetry>
      <Resource name="posts" list={PostList} edit={PostEdit} />
      <Resource name="authors" recordRepresentation="name" />
    </Admin>
  )
}
