import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';

import { bundledGame } from './resources/game/plugin.ts';
import { licences } from './resources/licences/plugin.ts';
import { phonePage } from './scripts/phone-page.ts';

// Packages under devDependencies are bundled. Those under dependencies cannot be: they hold native code or
// WebAssembly, or (yargs-parser) declare a `require` that clashes with the one that electron-vite adds.
export default defineConfig({
  main: {
    plugins: [bundledGame(), phonePage([licences()]), licences()],
    build: {
      // The fallback runtime's Node.
      target: 'node20.18',
      rolldownOptions: {
        input: {
          app: 'src-main/app/main.ts',
          cli: 'src-main/cli/main.ts',
          'runtime-worker': 'src-main/runtime/worker.ts',
          'player-worker': 'src-main/launch/builtin/worker.ts',
          'board-worker': 'src-main/launch/board/worker.ts',
          'file-worker': 'src-main/files/worker.ts',
        },
        // In one folder, so that any chunk finds the workers beside itself.
        output: {
          format: 'es',
          entryFileNames: '[name].js',
          chunkFileNames: 'chunk-[name]-[hash].js',
          // V8 folds constants only while they are `const`, and deflate takes a third longer without that.
          topLevelVar: false,
        },
      },
    },
  },
  preload: {
    build: {
      target: 'node20.18',
      // A sandboxed preload cannot be an ES module.
      rolldownOptions: { input: 'src-preload/index.ts', output: { format: 'cjs', entryFileNames: 'index.cjs' } },
    },
  },
  renderer: {
    root: 'src-renderer',
    plugins: [vue({ features: { optionsAPI: false } }), licences()],
    build: {
      target: 'chrome130',
      minify: true,
      // The content security policy allows no data: URLs.
      assetsInlineLimit: 0,
      rolldownOptions: {
        input: { index: 'src-renderer/index.html', core: 'src-renderer/core.html', labels: 'src-renderer/labels.html' },
      },
    },
  },
});
