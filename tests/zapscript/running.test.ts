import { describe, expect, it } from 'vitest';

import { COMMANDS } from '../../src-main/zapscript/index.ts';
import { roms } from '../library/games.ts';
import { runtime } from '../support/runtime.ts';

const GAMES = roms('roms/NES/Alpha (USA).nes', 'roms/NES/Beta (USA).nes');
const [ALPHA, BETA] = ['Alpha', 'Beta'].map((title) => `play NES/${title} (USA).nes`);

describe('a script', () => {
  it('stops at its first failure, which the history and the user are told', async () => {
    const here = await runtime(GAMES);
    await expect(here.run('**echo:one,two||@NES/Alpha||**lanch:x||@NES/Beta')).rejects.toThrow(/Did you mean launch\?/);
    expect(here.log).toEqual([ALPHA]);
    expect(here.notices).toEqual([expect.stringMatching(/no command "lanch"/)]);
    const [record] = await here.runtime.call('tokenHistory', 5);
    expect(record).toMatchObject({ launched: 'Alpha', log: ['one, two'], problem: here.notices[0] });
  });

  it('does nothing at all if its end does not parse', async () => {
    const here = await runtime(GAMES);
    await expect(here.run('@NES/Alpha||**echo:"open')).rejects.toThrow(/\d/);
    expect(here.log).toEqual([]);
  });

  it('sees the game that its earlier commands started', async () => {
    const here = await runtime(GAMES);
    const script =
      '@NES/Alpha?when=[[!media_playing]]||@NES/Beta?when=[[!media_playing]]||**ui.notice:[[active_media.name]], on [[active_media.system_id]]';
    expect(await here.run(script)).toEqual([ALPHA]);
    expect(here.notices).toEqual(['Alpha, on NES']);
    expect(await here.run('**evaluate:"[[active_media.path]]||**stop?when=yes"')).toEqual([ALPHA]);
    expect(here.runtime.launches.session).toBeUndefined();
  });

  it('never reads the value of an expression as more script', async () => {
    const here = await runtime(GAMES);
    expect(await here.run('**ui.notice:[["x||@NES/Beta"]]')).toEqual([]);
    expect(here.notices).toEqual(['x||@NES/Beta']);
  });

  it('takes the old names', async () => {
    const here = await runtime(GAMES);
    expect(await here.run('**system:nes||**random:NES/*alpha*||**key:28||**coinp2:1')).toEqual([
      'show NES',
      ALPHA,
      'press Enter',
      'press select2',
    ]);
  });

  it('chooses a launcher for one game, or for the next', async () => {
    const here = await runtime(GAMES);
    expect(await here.run('@NES/Alpha?launcher=OTHER&pre_notice=Soon')).toEqual([ALPHA.replace('play', 'other')]);
    await here.run('**launch?launcher=other');
    expect(await here.run('@NES/Alpha||@NES/Beta')).toEqual([ALPHA.replace('play', 'other'), BETA]);
    expect(await here.run('@NES/Beta?launcher=LLAPINES')).toEqual([BETA]);
    expect(here.notices).toEqual([
      'Soon',
      expect.stringMatching(/next game/),
      expect.stringMatching(/No launcher "LLAPINES"/),
    ]);
  });

  it('works the game, shows details, and opens no address but a Steam game', async () => {
    const here = await runtime(GAMES);
    await expect(here.run('**screenshot')).rejects.toThrow('No game is running');
    const script = '@NES/Alpha||**delay:media_ready||**control:reset||**screenshot||@NES/Beta?action=details';
    expect(await here.run(script)).toEqual([ALPHA, 'ready', 'reset', 'screenshot', 'show Beta']);
    for (const uri of ['steam://uninstall/620', 'ms-settings://x', 'vscode://file/x'])
      await expect(here.run(uri)).rejects.toThrow(uri);
    expect(here.log).toEqual([]);
  });

  it('is ended by a later launch, so that its keys never reach another game', async () => {
    const here = await runtime(GAMES);
    const first = here.runtime.tokens.run({ text: '@NES/Alpha||**delay:60000||**input.gamepad:A' });
    await expect.poll(() => here.log).toEqual([ALPHA]);
    expect(await here.run('**input.gamepad:B')).toEqual(['press south1']);
    expect(await here.run('@NES/Beta')).toEqual([BETA]);
    expect((await first).problem).toMatch(/stopped/);
    expect(here.notices).toEqual([]);
  });
});

describe('limits', () => {
  it('refuse a script that runs itself, or too many commands, or too long a wait', async () => {
    const here = await runtime();
    await expect(here.run('**evaluate:[[last_scanned.value]]')).rejects.toThrow(/nested more than 8/);
    await expect(here.run('**echo:x||'.repeat(1001))).rejects.toThrow(/at most 1000 commands/);
    await expect(here.run('**delay:3600001')).rejects.toThrow(/from 0 to 3600000/);
    expect(() => here.runtime.tokens.run({ text: 'x'.repeat(70_000) })).toThrow(/at most 65536/);
  });

  it('refuse a flood, and stop ends what is waiting', async () => {
    const here = await runtime();
    const flood = Array.from({ length: 50 }, () => here.runtime.tokens.run({ text: '**delay:60000' }));
    expect(() => here.runtime.tokens.run({ text: '**stop' })).toThrow(/50 tokens in a second/);
    await flood.at(-1);
    await here.runtime.stop();
    expect((await Promise.all(flood)).filter(({ problem }) => /still running/.test(problem))).toHaveLength(34);
  });
});

describe('a rehearsal', () => {
  it('says what would happen, and changes nothing', async () => {
    const here = await runtime(GAMES);
    const { steps, problem } = await here.runtime.tokens.dryRun(
      '**playlist.play:NES||**http.get:http://127.0.0.1:9/x||**playlist.next',
    );
    expect(problem).toBeUndefined();
    expect(steps.map(({ does, launch }) => launch?.title ?? does)).toEqual([
      'Alpha',
      'GET http://127.0.0.1:9/x',
      'Beta',
    ]);
    expect([here.log, here.prompts, here.runtime.tokens.playlist]).toEqual([[], [], undefined]);
    expect(await here.runtime.call('tokenHistory', 5)).toEqual([]);
  });

  it.for([
    ['**stop||@NES/Gamma||**stop', '@NES/Gamma'],
    ['**stop||**echo:[[nosuch]]?when=no', '**echo:[[nosuch]]?when=no'],
    ['**stop||**input.keyboard:{nokey}', '**input.keyboard:{nokey}'],
    ['**stop||**echo:"open', '"'],
  ])('points at the fault in %s', async ([script, part]) => {
    const { problem } = await (await runtime(GAMES)).runtime.tokens.dryRun(script);
    expect(script.slice(problem.start, problem.end)).toBe(part);
  });

  it("finds nothing wrong with the palette's examples but what they lack here", async () => {
    const here = await runtime(GAMES);
    for (const { name, example } of COMMANDS) {
      const { problem } = await here.runtime.tokens.dryRun(example);
      expect(problem?.message ?? '', name).not.toMatch(/At character|no command|needs/);
    }
  });
});

describe('the command line', () => {
  it('parses lines of JSON, and names a bad one', async () => {
    const { box } = await runtime();
    const { stdout, stderr, status } = box.cli('zap parse', {
      input: '{"script":"**a:b"}\r\n\n{"script":"\'"}\nnonsense\n',
    });
    expect(
      stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toEqual([
      { script: '**a:b', cmds: [{ name: 'a', args: ['b'], advArgs: {} }], traits: {} },
      { script: "'", error: true },
    ]);
    expect([status, stderr]).toEqual([1, expect.stringContaining('line 4')]);
  });

  it('says in one line where a script is wrong', async () => {
    const { status, stderr } = (await runtime()).box.cli(['zap', 'parse', '**echo:"a']);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^cartwright: At character 8: .*\n$/)]);
  });

  it('lists the launches of a dry run, with no app', async () => {
    const { box } = await runtime(GAMES);
    const { stdout } = box.cli(['zap', 'run', '**delay:60000||@nes/alpha||NES/Beta (USA).nes', '--dry-run', '--json']);
    expect(JSON.parse(stdout)).toEqual([
      { command: 'launch.title', system: 'NES', path: box.at('roms/NES/Alpha (USA).nes') },
      { command: 'launch', system: 'NES', path: box.at('roms/NES/Beta (USA).nes') },
    ]);
    expect(box.cli(['zap', 'run', '@NES/Alpha 2', '--dry-run'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('Alpha'),
    });
  });

  it('allows and forbids', async () => {
    const { box } = await runtime();
    expect(box.cli('zap allow host http://NAS.local:8080/').stdout).toContain('contact nas.local:8080');
    expect(JSON.parse(box.cli('zap allowed --json').stdout)).toEqual([{ kind: 'host', name: 'nas.local:8080' }]);
    expect(box.cli('zap forbid host nas.local:8080').status).toBe(0);
    expect(box.cli('zap allowed').stdout).toMatch(/Nothing/);
  });
});
