import { Chip } from '@mui/material'
import {
  BooleanInput,
  DataTable,
  Edit,
  EditButton,
  List,
  NumberInput,
  ReferenceField,
  ReferenceInput,
  required,
  SearchInput,
  SimpleForm,
  TextInput,
  useRecordContext,
} from 'react-admin'

const filters = [<SearchInput key="q" source="q" alwaysOn />]

function StatusField() {
  const post = useRecordContext()
  return <Chip size="small" label={post?.published ? 'Published' : 'Draft'} sx={{ minWidth: 80 }} />
}

export function PostList() {
  return (
    <List filters={filters} sort={{ field: 'id', order: 'ASC' }}>
      <DataTable rowClick={false}>
        <DataTable.Col source="id" />
        <DataTable.Col source="title" />
        <DataTable.Col source="authorId">
          <ReferenceField source="authorId" reference="authors" link={false} />
        </DataTable.Col>
        <DataTable.NumberCol source="views" />
        <DataTable.Col label="Status">
          <StatusField />
        </DataTable.Col>
        <DataTable.Col>
          <EditButton />
        </DataTable.Col>
      </DataTable>
    </List>
  )
}

export function PostEdit() {
  return (
    <Edit mutationMode="pessimistic">
      <SimpleForm>
        <TextInput source="title" validate={required()} />
        <ReferenceInput source="authorId" reference="authors" />
        <NumberInput source="views" />
        <BooleanInput source="published" />
      </SimpleForm>
    </Edit>
  )
}
