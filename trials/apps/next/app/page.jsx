import { Catalogue } from '../components/catalogue'
import { products } from '../products'

export default function Home() {
  return <Catalogue products={products} />
}
