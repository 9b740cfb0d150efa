export { resetStores } from '../../library/probe/stores.ts'
export type { Cause } from '../protocol/render-facts.ts'
export { record, type Recording, type Render } from './record.ts'
