'use client'

import Link from 'next/link'
import { useState } from 'react'
import { AddButton } from './cart'

function ProductCard({ product, liked, onLike }) {
  return (
    <li>
      <Link href={`/products/${product.id}`} prefetch={false}>
        {product.name}
      </Link>{' '}
      €{product.price}
      <button className="like" onClick={() => onLike(product.id)}>
        {liked ? 'Liked' : 'Like'}
      </button>
      <AddButton product={product} />
    </li>
  )
}

export function Catalogue({ products }) {
  const [query, setQuery] = useState('')
  const [likes, setLikes] = useState([])
  const shown = products.filter((product) => product.name.toLowerCase().includes(query.toLowerCase()))

  return (
    <>
      <input
        id="search"
        placeholder="Search"
        value={query}
        onChange={(event) => setQuery(event.target.value)}
      />
      <ul style={{ columns: 2 }}>
        {shown.map((product) => (
          <ProductCard
            key={product.id}
            product={product}
            liked={likes.includes(product.id)}
            onLike={(id) => setLikes([...likes, id])}
          />
        ))}
      </ul>
    </>
  )
}
