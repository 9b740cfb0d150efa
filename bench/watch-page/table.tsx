// A component library's table that renders whole for each key: large props, deep trees and many contexts.
import {
  Checkbox,
  Chip,
  createTheme,
  Table,
  TableBody,
  TableCell,
  TableRow,
  TextField,
  ThemeProvider,
  Typography,
} from '@mui/material'
import { useState, type ReactNode } from 'react'
import { createRoot } from 'react-dom/client'

const orders = Array.from({ length: 50 }, (_, id) => ({
  id,
  customer: `Customer ${id}`,
  total: 20 + ((id * 37) % 400),
  isPaid: id % 3 > 0,
}))

function OrderRow({ order, onSelect }: { order: (typeof orders)[number]; onSelect(): void }): ReactNode {
  return (
    <TableRow hover sx={{ '&:last-child td': { border: 0 } }}>
      <TableCell padding="checkbox">
        <Checkbox size="small" onChange={onSelect} />
      </TableCell>
      <TableCell>
        <Typography variant="body2" sx={{ fontWeight: 500 }}>
          {order.customer}
        </Typography>
      </TableCell>
      <TableCell align="right">{order.total.toFixed(2)}</TableCell>
      <TableCell>
        <Chip
          size="small"
          color={order.isPaid ? 'success' : 'warning'}
          label={order.isPaid ? 'Paid' : 'Due'}
        />
      </TableCell>
    </TableRow>
  )
}

function Orders(): ReactNode {
  const [note, setNote] = useState('')
  const [, setSelected] = useState<number>()
  return (
    <>
      <TextField id="note" label="Note" value={note} onChange={(event) => setNote(event.target.value)} />
      <Table size="small">
        <TableBody>
          {orders.map((order) => (
            <OrderRow key={order.id} order={order} onSelect={() => setSelected(order.id)} />
          ))}
        </TableBody>
      </Table>
    </>
  )
}

createRoot(document.getElementById('root')!).render(
  <ThemeProvider theme={createTheme()}>
    <Orders />
  </ThemeProvider>,
)
