import type { Place } from "../editor.js";
import type { Question, Settings, TextSetting } from "../model/draft.js";

/** What the controls in an answer can do to the rest of the page. */
export interface Actions {
  /** Lights a line, or none. With `follows` the editor turns to that line's file. */
  light: (place?: Place, follows?: boolean) => void;
  goTo: (place: Place) => void;
  goToSetting: (name: TextSetting) => void;
  change: (settings: Partial<Settings>, question?: Question) => void;
  /** Checks these files, and no others. */
  choose: (names: readonly string[]) => void;
  addFiles: () => void;
  retry: (seconds?: number) => void;
}
