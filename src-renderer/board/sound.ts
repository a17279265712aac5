import worklet from './sound-worklet.ts?worker&url';

const SAMPLE_RATE = 48_000;

/** Plays the samples that come over `source`, until `signal` aborts. */
export async function playSound(
  source: MessagePort,
  signal: AbortSignal,
  onUnderrun: (total: number) => void,
): Promise<void> {
  const context = new AudioContext({ sampleRate: SAMPLE_RATE, latencyHint: 'interactive' });
  signal.addEventListener('abort', () => void context.close());
  // Samples that nobody takes would pile up.
  await context.audioWorklet.addModule(worklet).catch((error) => (source.close(), Promise.reject(error)));
  if (signal.aborted) return;
  const node = new AudioWorkletNode(context, 'board-sound', { numberOfInputs: 0, outputChannelCount: [2] });
  node.port.onmessage = ({ data }: MessageEvent<number>) => onUnderrun(data);
  node.port.postMessage(undefined, [source]);
  node.connect(context.destination);
}
