import type { Row } from '../../../bridge/protocol/topics.ts'

export const kindName = (kind: string): string => (kind === 'watch' ? 'watcher' : kind)

export const subscriberName = ({ label }: Row<'subscriptions'>): string => label || '(anonymous)'
