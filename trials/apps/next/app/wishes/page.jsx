import { WishList } from '../../components/wish-list'
import { WishesProvider } from '../../components/wishes-provider'

export default async function Wishes({ searchParams }) {
  const { user = 'guest' } = await searchParams
  return (
    <WishesProvider key={user} user={user}>
      <WishList />
    </WishesProvider>
  )
}
