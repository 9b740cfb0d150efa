// The window events by which the page and the extension's relay tell each other of the agent.

/** An agent has just started, which wakes the relay. */
export const STARTED_EVENT = 'storelens:started'
export const STOPPED_EVENT = 'storelens:stopped'
/** A panel is open on this tab, so the page script starts the agent, whether or not there is a store. */
export const ASKED_EVENT = 'storelens:asked'
/** The page script asks for the agent's code. The relay cancels the event to say that it is on its way. */
export const WANTED_EVENT = 'storelens:wanted'
/** The agent asks whether the extension is still there. The relay cancels the event to say that it is. */
export const RELAY_EVENT = 'storelens:relay'
/** That code has run, and its `detail` is `launchAgent`. With no `detail`, it could not be loaded. */
export const LOADED_EVENT = 'storelens:loaded'
