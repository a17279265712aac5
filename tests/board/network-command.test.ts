import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { browse } from '../support/board-network.ts';
import { CLI, sandbox } from '../support/sandbox.ts';

const RUN = ['board', 'run', '--lesson', '10'];

describe('board run', () => {
  test('--get prints the page alone, the same in every run', async () => {
    const { cliAsync } = sandbox();
    const [plain, json] = await Promise.all([[], ['--json']].map((more) => cliAsync([...RUN, '--get', '/', ...more])));
    expect(plain).toMatchObject({ status: 0, stdout: expect.stringMatching(/^<!doctype.*<\/html>\n$/s) });
    expect(JSON.parse(json.stdout).page).toMatchObject({ status: 200, body: plain.stdout });
  });

  test.each([
    [[...RUN, '--get', '/none'], '/none: the board answered with status 404'],
    [[...RUN, '--get', '/', '--address', '10.0.0.9'], '10.0.0.9 failed: no ARP reply'],
    [['board', 'run', '--lesson', '6', '--port', '0'], 'Lesson 6 has no Ethernet'],
  ])('%j fails', async (args, message) => {
    const { status, stdout, stderr } = await sandbox().cliAsync(args);
    expect([status > 0, stdout, stderr]).toEqual([true, '', expect.stringContaining(message)]);
  });

  test('--port serves until Ctrl-C', async () => {
    const env = { ...process.env, CARTWRIGHT_HOME: sandbox().home };
    const child = spawn(process.execPath, [CLI, ...RUN, '--port', '0', '--json'], { env });
    onTestFinished(() => void child.kill('SIGKILL'));
    let said = '';
    while (!said.includes('Ctrl-C')) said += await once(child.stderr, 'data');
    const port = Number(/127\.0\.0\.1:(\d+)/.exec(said)[1]);
    expect((await browse(port, '/')).body.toString()).toContain('Hello from a Z80');
    child.kill('SIGINT');
    const [output, [status]] = await Promise.all([text(child.stdout), once(child, 'exit')]);
    expect([status, JSON.parse(output).port]).toEqual([0, port]);
  });
});
