import type { Failure, Printed, Remark, ScriptButton, ScriptOutcome } from '../src-main/scripting/index.ts';

export type { Printed, ScriptButton, ScriptOutcome };

/** A folder of this machine, or a MiSTer of the settings by its id. */
export type CardChoice = { folder: string } | { device: string };

/** With `card`, `file` is a path below that card. */
export interface ScriptChoice {
  file: string;
  card?: CardChoice;
}

export interface ShownScript {
  text: string;
  /** It cannot run. */
  fault?: Remark;
  warnings: Remark[];
}

export type ScriptNews = { printed: Printed } | { failure: Failure } | { line: number } | { isPaused: true };

export interface CardScriptApi {
  cardScripts(card: CardChoice): string[];
  showCardScript(script: ScriptChoice): ShownScript;
  /** Runs the text that the user has seen, whatever has become of its file. `cancelJob` stops it. */
  runCardScript(request: { file: string; text: string; card: CardChoice }): ScriptOutcome;
  pressScriptButton(button: ScriptButton): void;
}

export interface CardScriptEvents {
  cardScript: ScriptNews;
}
