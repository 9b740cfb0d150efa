import { mergeConfig } from 'vite'
import demo from '../../demo/vite.config.ts'

/** A development build of the demo that has no devtools code of its own. */
export default mergeConfig(demo, { define: { 'import.meta.env.MODE': '"bare"' } })
