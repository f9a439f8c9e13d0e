// What is known of how a program answers. One line cannot show that it is the answer and not a
// print, which would shift every later answer by one. So the first line of each form is put to a
// test: the program's input is ended, and all that it prints until it ends is read.
import { show } from "../input/check.ts";
import { type Candidate, type Form, FORMS } from "./answer.ts";

/** An answer that comes this many times sooner than any before is suspect, where those took over `leastMs`. */
const HASTE = { factor: 5, leastMs: 5 };

export const ADVICE = "print all else to standard error, or mark answers with a prefix";

export function twoAnswers(first: string, second: string): Error {
  return new Error(
    `it printed two lines that could each be the answer, ${show(first)} and ${
      show(second)
    }; ${ADVICE}`,
  );
}

export class Dialect {
  /** For each form that was tested, whether it is that of answers. */
  readonly #isAnswer = new Map<Form, boolean>();
  #ms = { least: Infinity, most: 0 };

  constructor(hasPrefix: boolean) {
    if (hasPrefix) this.#isAnswer.set("plain", true);
  }

  isAnswer({ form }: Candidate): boolean | undefined {
    return this.#isAnswer.get(form);
  }

  /** The answer among all the lines that followed one question. */
  choose(candidates: readonly Candidate[]): Candidate {
    const rank = ({ form }: Candidate) => this.#isAnswer.get(form) ? -1 : FORMS.indexOf(form);
    const [best, next] = candidates.toSorted((a, b) => rank(a) - rank(b));
    if (next && rank(next) === rank(best)) throw twoAnswers(best.line, next.line);
    for (const { form } of candidates) this.#isAnswer.set(form, form === best.form);
    return best;
  }

  /** How long to wait for a second line after one that came in `ms`. A print comes before the work is done. */
  waitAfter(ms: number): number {
    const { least, most } = this.#ms;
    this.#ms = { least: Math.min(least, ms), most: Math.max(most, ms) };
    return least > HASTE.leastMs && HASTE.factor * ms < least ? 2 * most : 0;
  }
}
