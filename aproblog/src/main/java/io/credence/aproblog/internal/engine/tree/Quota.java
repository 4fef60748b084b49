package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.CountAtom;

/**
 * How many of an atom's rules settle it.
 *
 * @param failing whether those are rules that fail, so that they make it false: the fewer, where
 *     nearly all must hold
 */
record Quota(int least, boolean failing) {
  /** Up to this, a limit that stays as the facts come and go is worth more than a lower one. */
  private static final int LOW = 8;

  static Quota of(Atom atom) {
    if (!(atom instanceof CountAtom count)) {
      return new Quota(1, false);
    }
    int failures = count.definitionCount() - count.least() + 1;
    return count.least() > LOW && 0 < failures && failures < count.least()
        ? new Quota(failures, true)
        : new Quota(count.least(), false);
  }
}
