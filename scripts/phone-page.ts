import path from 'node:path';

import vue from '@vitejs/plugin-vue';
import { build, type Plugin } from 'vite';

/** Builds the phone's page into `phone/` beside the bundle's folder. It shares no chunk with the window. */
export function phonePage(plugins: Plugin[]): Plugin {
  return {
    name: 'phone-page',
    async writeBundle({ dir }) {
      await build({
        configFile: false,
        logLevel: 'warn',
        root: 'src-renderer/phone/page',
        base: '/phone/',
        plugins: [vue({ features: { optionsAPI: false } }), ...plugins],
        build: {
          outDir: path.resolve(dir!, '../phone'),
          emptyOutDir: true,
          target: ['safari16', 'chrome110', 'firefox115'],
          assetsInlineLimit: 0,
          modulePreload: false,
          rolldownOptions: {
            output: {
              entryFileNames: 'page.js',
              assetFileNames: ({ names }) => (names[0]?.endsWith('.css') ? 'page.css' : '[name][extname]'),
            },
          },
        },
      });
    },
  };
}
