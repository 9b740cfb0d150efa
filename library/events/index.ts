export { createEmitter, type EmitOptions, type Emitter, type ListenOptions } from './emitter.ts'
