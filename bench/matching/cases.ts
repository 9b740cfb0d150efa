import { is, matcher, oneOf, range, rest } from 'storelens/match'
import { match, P } from 'ts-pattern'

export interface Order {
  status: 'draft' | 'paid' | 'refunded'
  customer: { tier: 'free' | 'plus' | 'business'; address: { country: string; zip: string } }
  payment: { method: 'card' | 'invoice' | 'voucher'; total: number; coupon: string | null }
  tags: string[]
}

const route = matcher<Order, number>('route')
  .add({ status: 'draft' }, () => 0)
  .add({ status: 'refunded', payment: { method: 'card' } }, () => 1)
  .add({ status: 'refunded' }, () => 2)
  .add({ payment: { method: 'invoice', total: range('[1000,)') } }, () => 3)
  .add({ customer: { tier: 'business', address: { country: oneOf('DE', 'AT') } } }, () => 4)
  .add({ customer: { address: { country: 'US', zip: /^9/ } } }, () => 5)
  .add({ payment: { method: 'voucher', coupon: is.string } }, () => 6)
  .add({ tags: ['gift', rest] }, () => 7)
  .add({ customer: { tier: 'plus' }, payment: { total: (total) => total > 50 } }, () => 8)
  .add({ status: 'paid', customer: { tier: 'free' } }, () => 9)
  .otherwise(() => 10)

export const withStorelens = (order: Order): number => route.match(order)

// Built once, as ours are, so that ts-pattern does not pay for its patterns on each call.
const patterns = [
  { status: 'draft' },
  { status: 'refunded', payment: { method: 'card' } },
  { status: 'refunded' },
  { payment: { method: 'invoice', total: P.number.gte(1000) } },
  { customer: { tier: 'business', address: { country: P.union('DE', 'AT') } } },
  { customer: { address: { country: 'US', zip: P.string.regex(/^9/) } } },
  { payment: { method: 'voucher', coupon: P.string } },
  { tags: ['gift', ...P.array()] },
  { customer: { tier: 'plus' }, payment: { total: P.number.gt(50) } },
  { status: 'paid', customer: { tier: 'free' } },
] as const

export const withTsPattern = (order: Order): number =>
  match<Order, number>(order)
    .with(patterns[0], () => 0)
    .with(patterns[1], () => 1)
    .with(patterns[2], () => 2)
    .with(patterns[3], () => 3)
    .with(patterns[4], () => 4)
    .with(patterns[5], () => 5)
    .with(patterns[6], () => 6)
    .with(patterns[7], () => 7)
    .with(patterns[8], () => 8)
    .with(patterns[9], () => 9)
    .otherwise(() => 10)

function order({
  status = 'paid',
  tier = 'business',
  country = 'FR',
  zip = '75001',
  method = 'card',
  total = 20,
  coupon = null,
  tags = ['web'],
}: Partial<Order & Order['customer'] & Order['customer']['address'] & Order['payment']>): Order {
  return { status, customer: { tier, address: { country, zip } }, payment: { method, total, coupon }, tags }
}

/** The order at each index is won by the case at that index, and the last one by the fallback. */
export const orders = [
  order({ status: 'draft' }),
  order({ status: 'refunded' }),
  order({ status: 'refunded', method: 'invoice' }),
  order({ method: 'invoice', total: 2500 }),
  order({ country: 'AT' }),
  order({ country: 'US', zip: '94110' }),
  order({ method: 'voucher', coupon: 'SPRING' }),
  order({ tags: ['gift', 'web'] }),
  order({ tier: 'plus', total: 80 }),
  order({ tier: 'free' }),
  order({}),
]
