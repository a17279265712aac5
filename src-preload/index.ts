import { contextBridge, ipcRenderer, webUtils } from 'electron';

import type { Bridge } from './contract.ts';

const bridge: Bridge = {
  call: (method, argument) => ipcRenderer.invoke('call', method, argument),
  on: (event, listener) => void ipcRenderer.on(`event:${event}`, (_, value) => listener(value)),
  pathOf: (file) => webUtils.getPathForFile(file),
};

// A port cannot cross the bridge, but it can be posted to the page.
declare const window: { postMessage(message: unknown, origin: string, ports: unknown[]): void };
ipcRenderer.on('boardPorts', ({ ports }, run: number) => window.postMessage({ boardPorts: run }, '/', ports));

contextBridge.exposeInMainWorld('cartwright', bridge);
