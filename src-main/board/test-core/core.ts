import {
  type Audio,
  type BlockDevice,
  type Core,
  type Download,
  type Framework,
  type Pins,
  PLAIN_VIDEO,
  SAMPLE_RATE,
  type Video,
} from '../core/index.ts';
import { Canvas } from '../debug/canvas.ts';
import { Chord } from './chord.ts';
import { Controls } from './controls.ts';
import { storePicture } from './framebuffer.ts';
import { MemoryTest } from './memory-test.ts';
import { BUTTONS, MASK, type Options, optionsOf, SCREENS, TRIGGER, withScreen } from './options.ts';
import { drawControls, drawSystem, type System } from './panels.ts';
import { centred, drawCard, drawRamps, HEIGHT, INK, LAYER, WIDTH } from './patterns.ts';
import { Serial } from './serial.ts';
import { NVRAM_INDEX, Storage } from './storage.ts';

const RATE = 60;
const TAB_PRESSED = 0x20d;
const NEXT_SCREEN = 16 << BUTTONS.indexOf('Next screen');

export class TestCore implements Core {
  readonly #canvas = new Canvas(WIDTH, HEIGHT);
  /** What does not move, kept until the screen or the layers change. */
  readonly #still = new Canvas(WIDTH, HEIGHT);
  #stillKey = -1;
  readonly #framework: Framework;

  readonly video: Video = {
    timing: { clock: 400 * 262 * RATE, columns: 400, lines: 262 },
    width: WIDTH,
    height: HEIGHT,
    pixels: this.#canvas.pixels,
    ...PLAIN_VIDEO,
  };
  readonly audio: Audio = {
    left: new Uint16Array(SAMPLE_RATE / RATE),
    right: new Uint16Array(SAMPLE_RATE / RATE),
    count: SAMPLE_RATE / RATE,
    isSigned: true,
    mix: 0,
    activeChannels: 0,
  };
  readonly pins: Pins = {};
  readonly parts;
  readonly sdramAccesses: MemoryTest;

  constructor(framework: Framework) {
    this.#framework = framework;
    this.sdramAccesses = new MemoryTest(framework);
    this.parts = {
      // `age` goes on through a reset, as the clock must. The last two hold what was down in the frame before.
      counters: { age: 0, frames: 0, userPresses: 0, wantsNextScreen: false, triggers: 0, buttons: 0 },
      clock: { rtc: framework.rtc.slice(), timestamp: framework.timestamp },
      memory: this.sdramAccesses,
      controls: new Controls(),
      storage: new Storage(),
      serial: new Serial(framework.uart),
      chord: new Chord(),
    };
  }

  get system(): System {
    const { memory, storage, serial, counters, clock } = this.parts;
    const seconds = Math.floor(counters.age / RATE);
    return { framework: this.#framework, clock, memory, storage, serial, seconds, userPresses: counters.userPresses };
  }

  run(): void {
    const { signals } = this.#framework;
    const { counters, memory, controls, serial, chord } = this.parts;
    const options = optionsOf(signals.status);
    counters.age++;
    counters.frames++;
    if (signals.reset || signals.status & 1n) {
      counters.frames = counters.userPresses = 0;
      memory.start();
    }
    this.#obey(options);
    memory.run();
    controls.turn(signals.joysticks);
    serial.run(options.isEchoing);
    chord.play(this.audio, options, signals.channels);
    this.restored();
  }

  /** Every output follows from the parts and the signals. */
  restored(): void {
    const options = optionsOf(this.#framework.signals.status);
    this.#drivePins(options);
    this.#draw(options);
    this.#driveVideo(options);
  }

  key(word: number): void {
    this.parts.controls.key(word);
    if ((word & 0x3ff) === TAB_PRESSED) this.parts.counters.wantsNextScreen = true;
    if (!(word & 0x200)) return;
    this.parts.storage.countPress();
    this.#framework.requestUpload(NVRAM_INDEX);
  }

  mouse(word: number, extra: number): void {
    this.parts.controls.mouse(word, extra);
  }

  download(file: Download): void {
    const { address, bytes } = file;
    if (address === undefined) return this.parts.storage.download(file);
    const found = new Uint8Array(bytes.length);
    this.#framework.ddr.read(address, found);
    this.parts.storage.download({ ...file, bytes: found });
  }

  upload(): Uint8Array {
    return this.parts.storage.nvram.slice();
  }

  mount(drive: number, device: BlockDevice | undefined): void {
    this.parts.storage.mount(drive, device);
  }

  /** Acts on the triggers and buttons that have just gone down. */
  #obey({ screen }: Options): void {
    const { signals } = this.#framework;
    const { counters, memory, serial, storage } = this.parts;
    const triggers = Number(signals.status & 0x1f00_0000n);
    const buttons = (signals.joysticks[0]!.buttons & NEXT_SCREEN) | signals.buttons;
    const raised = triggers & ~counters.triggers;
    const pressed = buttons & ~counters.buttons;
    if (raised & (1 << TRIGGER.testMemory)) memory.start();
    if (raised & (1 << TRIGGER.greet)) serial.greet();
    if (raised & (1 << TRIGGER.rewrite)) storage.rewrite();
    if (pressed & 2) counters.userPresses++;
    if (pressed & NEXT_SCREEN || counters.wantsNextScreen) {
      const next = (screen + 1) % SCREENS.length;
      this.#framework.setStatus(withScreen(signals.status & ~BigInt(triggers), next));
      this.#framework.showInfo(next + 1);
    }
    Object.assign(counters, { triggers, buttons, wantsNextScreen: false });
  }

  #drivePins({ format, isLampTest, isWalking, isUartReady }: Options): void {
    const { signals } = this.#framework;
    const { counters, memory, controls, storage } = this.parts;
    const beat = counters.frames >> 4;
    const lamps = 1 << (beat % 6);
    Object.assign(this.pins, {
      ledUser: isLampTest ? lamps & 1 : (signals.buttons >> 1) & 1,
      ledPower: isLampTest ? 2 | ((lamps >> 1) & 1) : 0,
      ledDisk: isLampTest ? 2 | ((lamps >> 2) & 1) : Number(!memory.isDone),
      keyboardLeds: isLampTest ? lamps >> 3 : controls.locks,
      keyboardLedsUsed: 7,
      buttons: ((counters.triggers >> TRIGGER.pressOsd) & 1) | (((counters.triggers >> TRIGGER.pressUser) & 1) << 1),
      menuMask:
        (format ? MASK.hasFramebuffer : 0) |
        (format > 3 ? MASK.hasDirectColour : 0) |
        (storage.drive(0) || storage.drive(1) ? MASK.hasDisk : 0) |
        (signals.directVideo ? MASK.isDirectVideo : 0),
      userOut: isWalking ? 0x7f ^ (1 << (beat % 7)) : 0x7f,
      uartLines: isUartReady ? 3 : 0,
      // The debug bus chooses a player, whose directions and first four buttons are shown.
      debugView: (signals.joysticks[signals.debugBus - 1]?.buttons ?? 0) & 0xff,
    } satisfies Required<Pins>);
  }

  #draw({ screen, isInterlaced }: Options): void {
    const { layers } = this.#framework.signals;
    const { frames } = this.parts.counters;
    const canvas = this.#canvas;
    if (this.#stillKey !== screen * 16 + layers) this.#drawStill(screen, layers);
    canvas.pixels.set(this.#still.pixels);
    if (!(layers & LAYER.motion)) return;
    if (screen === 2) drawControls(canvas, this.parts.controls, this.#framework);
    if (screen === 3) drawSystem(canvas, this.system);
    if (screen !== 0) return;
    // One pixel a frame: a dropped frame shows as a jerk.
    canvas.box(66 + Math.abs(((frames + 180) % 360) - 180), 135, 8, 3, INK.accent);
    centred(canvas, 124, `${WIDTH} x ${isInterlaced ? `${2 * HEIGHT}i` : `${HEIGHT}p`}  ${RATE} Hz`, INK.dim);
    // Woven, the two fields make lines that are half as thick as any other.
    if (isInterlaced) for (const x of [21, 281]) canvas.box(x, 101, 19, 39, frames & 1 ? 0 : 0xffffff);
  }

  #drawStill(screen: number, layers: number): void {
    const still = this.#still;
    this.#stillKey = screen * 16 + layers;
    still.box(0, 0, WIDTH, HEIGHT, layers & LAYER.background ? INK.background : 0);
    if (screen === 0) return drawCard(still, layers);
    if (screen === 1) drawRamps(still, layers);
    SCREENS.forEach((name, tab) => {
      const x = 8 + tab * 76;
      if (layers & LAYER.text) still.text(x + 38 - name.length * 3, 7, name, tab === screen ? INK.text : INK.dim);
      if (layers & LAYER.shapes) still.box(x, 18, 76, tab === screen ? 2 : 1, tab === screen ? INK.accent : INK.line);
    });
  }

  #driveVideo(options: Options): void {
    const { signals, ddr } = this.#framework;
    const { video } = this;
    // Direct video leaves the scaler out, and with it aspect and rotation.
    video.rotation = signals.directVideo ? 0 : options.rotation;
    const [width, height] = video.rotation % 180 ? [HEIGHT, WIDTH] : [WIDTH, HEIGHT];
    const times = Math.max(1, Math.floor(Math.min(signals.screen.width / width, signals.screen.height / height)));
    video.aspect = [
      { x: 4, y: 3 },
      { x: 16, y: 9 },
      { x: 0, y: 0 },
      { x: 0x1000 | (width * times), y: 0x1000 | (height * times) },
    ][signals.directVideo ? 0 : options.aspect]!;
    video.scanlines = options.scanlines;
    video.isFrozen = options.isFrozen;
    video.field = options.isInterlaced ? ((this.parts.counters.frames & 1) as 0 | 1) : undefined;
    video.framebuffer = options.format ? storePicture(this.#canvas, options, ddr) : undefined;
    // So that a host which ignored the framebuffer would show nothing.
    if (video.framebuffer) this.#canvas.box(0, 0, WIDTH, HEIGHT, 0);
  }
}
