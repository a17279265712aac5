export { type Action, type Button, type PadState } from './buttons.ts';
export { device, sinceLastPress, startInput, startTyping } from './dispatch.ts';
export { focus, focusFirst, focusScope } from './focus.ts';
export { isGameCovered, type Layer, layers, useLayer } from './layers.ts';
export { bindingFor, type Mapping } from './mapping.ts';
export { readPlayers, seated, type SeatedPad, useMappings } from './pads.ts';
export { actionsOf } from './presses.ts';
