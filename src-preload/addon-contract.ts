import type { AddonRequest, AddonResult, AddonStatus } from '../src-main/mister/index.ts';
import type { ListedAddon } from '../src-main/settings/index.ts';

export type { AddonRequest, AddonResult, AddonStatus, ListedAddon };

export interface AddonApi {
  /** With a device, also what is installed on it. */
  addons(device: string | undefined): AddonStatus[];
  changeAddons(request: AddonRequest & { device: string }): AddonResult[];
  /** The list with these `us_package_do` lines, or this entry, put into it. Nothing is saved. */
  addonListWith(change: { lines: string } | { entry: ListedAddon; replaces?: string }): ListedAddon[];
}
