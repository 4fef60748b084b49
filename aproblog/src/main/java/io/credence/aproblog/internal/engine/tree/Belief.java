package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.collect.ContentHash;
import io.credence.aproblog.internal.engine.evaluate.value.Summary;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Observation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The atoms that one variable stands for, and what was last concluded about them. */
final class Belief {
  /** What the listener has heard. The tree lists a belief while that is not the latest. */
  enum Standing {
    TOLD,
    UNTOLD,
    /** Told as vacuous, because propagation was stopped. */
    VOIDED
  }

  /** A bit for each atom that was seen to be true, and the same for false. */
  record Seen(long yes, long no) {
    static final Seen NOTHING = new Seen(0, 0);

    static Seen of(List<Atom> atoms) {
      long yes = 0;
      long no = 0;
      for (int i = 0; i < atoms.size(); i++) {
        for (Observation observation : atoms.get(i).observations()) {
          yes |= observation.value() ? 1L << i : 0;
          no |= observation.value() ? 0 : 1L << i;
        }
      }
      return (yes | no) == 0 ? NOTHING : new Seen(yes, no);
    }

    boolean isAny() {
      return (yes | no) != 0;
    }

    boolean allows(long state) {
      return (yes & ~state) == 0 && (no & state) == 0;
    }
  }

  final List<Atom> atoms;
  final Factor factor;
  final Seen seen;

  /** A bit for each atom that rules would derive if every negation and choice held. */
  long supported;

  /** The atoms whose values follow from those that are observed, without any choice. */
  Seen derived = Seen.NOTHING;

  /** The name of all that the summaries were read from. */
  @Nullable ContentHash source;

  List<Summary> summaries = List.of();
  Standing standing = Standing.TOLD;

  /** Whether its tree lists it, because the summaries may be out of date. */
  boolean stale;

  Belief(List<Atom> atoms, Factor factor) {
    this.atoms = atoms;
    this.factor = factor;
    seen = Seen.of(atoms);
    factor.belief = this;
  }

  Family family() {
    return factor.family();
  }

  boolean isAskedFor() {
    for (Atom atom : atoms) {
      if (atom.isQueried()) {
        return true;
      }
    }
    return false;
  }

  long bitOf(Atom atom) {
    return 1L << atoms.indexOf(atom);
  }

  /** Whether the atom is observed or derived to have this value. */
  boolean is(Atom atom, boolean value) {
    long known = value ? seen.yes | derived.yes : seen.no | derived.no;
    return known != 0 && (known & bitOf(atom)) != 0;
  }

  boolean isDerived(Atom atom) {
    return derived.isAny() && ((derived.yes | derived.no) & bitOf(atom)) != 0;
  }

  /** Whether an atom is observed whose value rests on a choice. */
  boolean hasEvidence() {
    return ((seen.yes | seen.no) & ~(derived.yes | derived.no)) != 0;
  }

  boolean supports(Atom atom) {
    return (supported & bitOf(atom)) != 0;
  }
}
