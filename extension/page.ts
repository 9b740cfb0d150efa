// Runs in the page's own world, before its first script. It only waits: no agent runs until there is a store.
import { findDoor } from '../bridge/agent/door.ts'

findDoor(true)
