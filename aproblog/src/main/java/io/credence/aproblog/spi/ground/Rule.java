package io.credence.aproblog.spi.ground;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One ground rule, and with a label one independent choice: when the body holds, head {@code i}
 * becomes true with the probability of the label's outcome {@code i}. Equality is identity.
 *
 * <p>The arrays are shared, not copied, and must not be changed.
 */
public class Rule {
  /** An empty side of a body. */
  public static final Atom[] NO_ATOMS = {};

  /** A mark for one walk over the program at a time; see {@link RegionWalk}. */
  private static final int SEEN = 1 << 30;

  private final Atom[] heads;
  private final Atom[] positive;
  private final Atom[] negative;
  private final @Nullable Unknown unknown;
  private final Origin origin;
  private final @Nullable Object match;

  /**
   * The position in the program's list of rules, or -1 outside a program. While a walk over the
   * program has seen the rule, it also holds {@link #SEEN}: a field for that makes a rule a fifth
   * larger.
   */
  int position = -1;

  /** A rule. Without an unknown it is certain, and has exactly one head. */
  public Rule(
      Atom[] heads,
      Atom[] positive,
      Atom[] negative,
      @Nullable Unknown unknown,
      Origin origin,
      @Nullable Object match) {
    if (heads.length == 0 || (unknown == null && heads.length > 1)) {
      throw new IllegalArgumentException("a rule needs one head, or a label and several heads");
    }
    this.heads = heads;
    this.positive = positive;
    this.negative = negative;
    this.unknown = unknown;
    this.origin = origin;
    this.match = match;
  }

  public Atom[] heads() {
    return heads;
  }

  public Atom[] positive() {
    return positive;
  }

  public Atom[] negative() {
    return negative;
  }

  public @Nullable Unknown unknown() {
    return unknown;
  }

  public Origin origin() {
    return origin;
  }

  /** The front end's record of what matched. Its {@code toString} names the ordinary facts. */
  public @Nullable Object match() {
    return match;
  }

  /** Whether the rule has no conditions on uncertain atoms. */
  public boolean isUnconditional() {
    return positive.length == 0 && negative.length == 0;
  }

  /**
   * New rules that say the same as this labelled one. The first makes the choice, among auxiliary
   * atoms and with no conditions. Then comes a certain rule for each head.
   */
  public List<Rule> withChoiceApart() {
    Atom[] outcomes =
        Arrays.stream(heads)
            .map(head -> Atom.auxiliary("the choice of " + head))
            .toArray(Atom[]::new);
    List<Rule> parts =
        new ArrayList<>(List.of(new Rule(outcomes, NO_ATOMS, NO_ATOMS, unknown, origin, match())));
    for (int i = 0; i < outcomes.length; i++) {
      Atom[] body = Arrays.copyOf(positive, positive.length + 1);
      body[positive.length] = outcomes[i];
      parts.add(new Rule(new Atom[] {heads[i]}, body, negative, null, origin, match()));
    }
    return parts;
  }

  /** Whether the body needs an atom that is plainly false, so that the rule plays no part. */
  public boolean needsWhatIsFalse() {
    return holdsSettled(positive, false);
  }

  /** Whether the body negates an atom that is plainly true, so that the rule cannot fire. */
  public boolean negatesWhatIsTrue() {
    return holdsSettled(negative, true);
  }

  private static boolean holdsSettled(Atom[] side, boolean truth) {
    for (Atom atom : side) {
      if (atom.isDefined() == truth && atom.isSettled()) {
        return true;
      }
    }
    return false;
  }

  /** Whether it has been added to a program, and not removed. */
  public boolean isInProgram() {
    return position >= 0;
  }

  /** Marks the rule as seen; false if it had been, or if it is not in a program. */
  boolean see() {
    if (!isInProgram() || position >= SEEN) {
      return false;
    }
    position += SEEN;
    return true;
  }

  void forgetSeen() {
    if (position >= SEEN) {
      position -= SEEN;
    }
  }
}
