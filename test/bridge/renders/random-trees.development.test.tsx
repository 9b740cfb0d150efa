// @vitest-environment jsdom
import { describeRandomTrees } from './random-trees.ts'

describeRandomTrees('development')
