// Rows spell paths as the library does, and the panel reads and writes that spelling with the same code.
export { formatPath, parsePath } from '../../library/probe/data.ts'
