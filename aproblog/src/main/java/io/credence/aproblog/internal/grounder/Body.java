package io.credence.aproblog.internal.grounder;

import io.credence.aproblog.internal.ground.Atom;
import io.credence.aproblog.internal.ground.Origin;
import io.credence.aproblog.internal.ground.Rule;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The uncertain conditions of a ground rule. */
final class Body {
  static final Body EMPTY = new Body(Rule.NO_ATOMS, Rule.NO_ATOMS);

  final Atom[] positive;
  final Atom[] negative;

  Body(Atom[] positive, Atom[] negative) {
    this.positive = positive;
    this.negative = negative;
  }

  static Body of(Atom condition) {
    return new Body(new Atom[] {condition}, Rule.NO_ATOMS);
  }

  Body and(Atom condition) {
    Atom[] more = Arrays.copyOf(positive, positive.length + 1);
    more[positive.length] = condition;
    return new Body(more, negative);
  }

  /** The rule that makes the one atom in {@code head} true whenever this body holds. */
  Rule implies(Atom[] head, Origin origin, @Nullable Object match) {
    return new Rule(head, positive, negative, null, origin, match);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Body that
        && Arrays.equals(positive, that.positive)
        && Arrays.equals(negative, that.negative);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(positive) + Arrays.hashCode(negative);
  }
}
