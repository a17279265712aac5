// Turns lesson 8's score, which opens with a note on its format, into a linear YM5 file.

const CLOCK = 2_000_000;
const FRAME_RATE = 50;
const STEPS = 8;
const SEMITONES: Record<string, number> = { C: 0, D: 2, E: 4, F: 5, G: 7, A: 9, B: 11 };
const MELODY = 0;
const CHORDS = 1;
const BASS = 2;
const NOISE_PERIOD = 6;
const MIXER = 7;
const LEVELS = 8;
const ENVELOPE_SHAPE = 13;

interface Bar {
  /** The root, third and fifth, in semitones above a C. */
  chord?: number[];
  /** MIDI note numbers. */
  melody: (number | '-' | '.')[];
}

interface Score {
  title: string;
  author: string;
  step: number;
  loop: number;
  bars: Bar[];
}

const semitoneOf = (name: string): number => SEMITONES[name[0]!]! + (name[1] === '#' ? 1 : name[1] === 'b' ? -1 : 0);

function parseBar(line: string): Bar | undefined {
  const [chord = '', steps = '', ...rest] = line.split('|').map((part) => part.trim());
  const notes = steps.split(/\s+/);
  if (rest.length > 0 || notes.length !== STEPS || !/^(\.|[A-G][#b]?m?)$/.test(chord)) return undefined;
  if (!notes.every((note) => /^([-.]|[A-G][#b]?[2-7])$/.test(note))) return undefined;
  const melody = notes.map((note) =>
    note === '-' || note === '.' ? note : semitoneOf(note) + 12 * (Number(note.at(-1)) + 1),
  );
  if (chord === '.') return { melody };
  return { chord: [0, chord.endsWith('m') ? 3 : 4, 7].map((interval) => semitoneOf(chord) + interval), melody };
}

function parseScore(text: string, file: string): Score {
  const score: Score = { title: '', author: '', step: 10, loop: 0, bars: [] };
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    const [, word = '', value = ''] = /^\s*(\S*)\s*(.*?)\s*$/.exec(line) ?? [];
    const bar = parseBar(line);
    if (word === '' || word.startsWith('#')) continue;
    if (word === 'title' || word === 'author') score[word] = value;
    else if (word === 'step' && /^[1-9]\d?$/.test(value)) score.step = Number(value);
    else if (word === 'loop') score.loop = score.bars.length;
    else if (bar) score.bars.push(bar);
    else
      throw new Error(`${file}:${index + 1}: write a bar as a chord and 8 steps, such as "Em | E5 - F#5 G5 - - . ."`);
  }
  if (score.loop >= score.bars.length) throw new Error(`${file} has no bar to repeat. Add one at its end.`);
  return score;
}

function sound(frame: Buffer, channel: number, note: number, level: number): void {
  frame.writeUInt16LE(Math.round(CLOCK / 16 / (440 * 2 ** ((note - 69) / 12))), channel * 2);
  frame[LEVELS + channel] = Math.max(0, Math.round(level));
  frame[MIXER]! &= ~(1 << channel);
}

/** `age` counts the frames since the step began. */
function accompany(frame: Buffer, chord: number[], step: number, age: number): void {
  const [root, third, fifth] = chord as [number, number, number];
  const broken = [root, fifth, third + 12, fifth, root + 12, fifth, third + 12, fifth][step]!;
  sound(frame, CHORDS, 48 + broken, 11 - age / 2);
  const isDrum = step % 4 === 2;
  if (isDrum && age < 4) {
    frame[NOISE_PERIOD] = 6;
    frame[LEVELS + BASS] = 11 - age * 2;
    frame[MIXER]! &= ~(8 << BASS);
  } else if (!isDrum) {
    const bass = step === 3 || step === 7 ? fifth : root;
    sound(frame, BASS, 36 + bass, (step % 4 === 1 ? 10 : 13) - age / 4);
  }
}

function perform(score: Score): Buffer[] {
  const frames: Buffer[] = [];
  let note: number | undefined;
  let held = 0;
  for (const { chord, melody } of score.bars) {
    for (const [step, mark] of melody.entries()) {
      if (mark !== '-') {
        note = mark === '.' ? undefined : mark;
        held = 0;
      }
      for (let age = 0; age < score.step; age++, held++) {
        const frame = Buffer.alloc(16);
        frame[MIXER] = 0x3f;
        frame[ENVELOPE_SHAPE] = 0xff;
        const vibrato = held > 16 ? 0.15 * Math.sin((held * Math.PI) / 4) : 0;
        if (note !== undefined) sound(frame, MELODY, note + vibrato, Math.max(14 - held / 4, 12 - held / 16));
        if (chord) accompany(frame, chord, step, age);
        frames.push(frame);
      }
    }
  }
  return frames;
}

export function buildSong(text: string, file: string): Buffer {
  const score = parseScore(text, file);
  const frames = perform(score);
  const header = Buffer.alloc(34);
  header.write('YM5!LeOnArD!');
  header.writeUInt32BE(frames.length, 12);
  header.writeUInt32BE(CLOCK, 22);
  header.writeUInt16BE(FRAME_RATE, 26);
  header.writeUInt32BE(score.loop * STEPS * score.step, 28);
  const names = Buffer.from(`${score.title}\0${score.author}\0\0`, 'latin1');
  return Buffer.concat([header, names, ...frames, Buffer.from('End!')]);
}
