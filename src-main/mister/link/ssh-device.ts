import { posix } from 'node:path';

import type { SFTPWrapper } from 'ssh2';

import { FileError, UserError } from '../../base/index.ts';
import type { MisterDevice } from '../../settings/index.ts';
import type { Device } from '../device.ts';
import type { Connection } from './connection.ts';
import { SshLive } from './live.ts';
import { SftpDrive } from './sftp-drive.ts';

export async function sshDevice({ id, name, root }: MisterDevice, connection: Connection): Promise<Device> {
  const hostPath = (path: string): string => {
    // The server would read a name only as far as its NUL, and so act on another file.
    if (path.includes('\0')) throw new FileError(path, 'a name cannot hold a NUL character');
    return root ? posix.join(root, posix.join('/', path)) : path;
  };
  const timer = setTimeout(() => connection.drop('its SFTP server does not answer'), 20_000);
  const sftp = await connection
    .ask<SFTPWrapper>((done) => connection.client.sftp(done))
    .catch((cause: Error) => {
      const error = connection.lost ?? new UserError(`${name} offers no SFTP (${cause.message}). Is it a MiSTer?`);
      connection.drop('it offers no SFTP');
      throw error;
    })
    .finally(() => clearTimeout(timer));
  const onEnd = (): void => connection.drop('its SFTP server stopped');
  sftp.on('error', onEnd).on('end', onEnd).on('close', onEnd);
  const live = new SshLive(connection, name, hostPath);
  return {
    id,
    name,
    live,
    hostPath,
    drive: new SftpDrive({ id, connection, sftp, live, hostPath }),
    get isLost() {
      return !!connection.lost;
    },
    close: async () => connection.drop('the connection was closed'),
  };
}
