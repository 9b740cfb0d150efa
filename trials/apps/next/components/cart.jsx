'use client'

import { createContext, useContext, useEffect, useReducer, useState } from 'react'

const CartContext = createContext(null)

function cartReducer(lines, { product, quantity }) {
  return lines.some((line) => line.id === product.id)
    ? lines.map((line) => (line.id === product.id ? { ...line, quantity: line.quantity + quantity } : line))
    : [...lines, { ...product, quantity }]
}

export function CartProvider({ children }) {
  const [lines, add] = useReducer(cartReducer, [])
  return <CartContext value={{ lines, add }}>{children}</CartContext>
}

export function CartSummary() {
  const { lines } = useContext(CartContext)
  const [total, setTotal] = useState(0)
  useEffect(() => {
    setTotal(lines.reduce((sum, line) => sum + line.price * line.quantity, 0))
  }, [lines])
  return <p id="total">In the cart: €{total}</p>
}

export function AddButton({ product, quantity = 1 }) {
  const { add } = useContext(CartContext)
  return (
    <button className="add" onClick={() => add({ product, quantity })}>
      Add
    </button>
  )
}
