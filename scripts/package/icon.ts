import fs from 'node:fs';
import path from 'node:path';
import { Transformer } from '@napi-rs/image';
import { root } from '../checkout.ts';

export const ICON = path.join(root, 'src-renderer/phone/page/icon.svg');

export function iconPng(size: number): Buffer {
  const svg = fs.readFileSync(ICON, 'utf8').replace('<svg ', '<svg width="1024" height="1024" ');
  return Transformer.fromSvg(svg).fastResize({ width: size, height: size }).pngSync();
}
