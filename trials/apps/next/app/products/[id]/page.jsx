'use client'

import { use, useActionState, useState } from 'react'
import { AddButton } from '../../../components/cart'
import { products } from '../../../products'
import { sendReview } from './actions'

export default function ProductPage({ params }) {
  const { id } = use(params)
  const product = products.find((candidate) => candidate.id === id)
  const [quantity, setQuantity] = useState(1)
  const [answer, submit, pending] = useActionState(sendReview, '')

  return (
    <article>
      <h1>{product.name}</h1>
      <button id="more" onClick={() => setQuantity(quantity + 1)}>
        Quantity: {quantity}
      </button>
      <AddButton product={product} quantity={quantity} />
      <form action={submit}>
        <input name="review" aria-label="Review" />
        <button id="send" disabled={pending}>
          Send
        </button>
        <output>{answer}</output>
      </form>
    </article>
  )
}
