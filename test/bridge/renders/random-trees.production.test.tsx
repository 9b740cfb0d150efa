// @vitest-environment jsdom
import { vi } from 'vitest'
import { describeRandomTrees } from './random-trees.ts'

vi.hoisted(() => vi.stubEnv('NODE_ENV', 'production'))

describeRandomTrees('production')
