import Link from 'next/link'
import { CartProvider, CartSummary } from '../components/cart'

export const metadata = { title: 'Shop', icons: 'data:,' }

export default function RootLayout({ children }) {
  return (
    <html lang="en">
      <body style={{ fontFamily: 'sans-serif' }}>
        <CartProvider>
          <header>
            <Link id="home" href="/">
              Shop
            </Link>
            <CartSummary />
          </header>
          <main>{children}</main>
        </CartProvider>
      </body>
    </html>
  )
}
