package io.credence.aproblog.internal.prolog.grounding;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.prolog.database.NumberedClauses;
import io.credence.aproblog.internal.prolog.syntax.Term;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Which atoms of a written-out program are impossible, in doubt or certain. It goes depth first, as
 * the solver would, but reads each body once for all its heads.
 */
final class Derivability {
  /** What is known of an atom, a literal or a clause. Each is truer than the one before. */
  static final byte IMPOSSIBLE = 0;

  static final byte IN_DOUBT = 1;
  static final byte CERTAIN = 2;

  private final NumberedClauses clauses;

  /** For each atom: its value, and its spelling where it was first called, once it has been. */
  private final byte[] atoms;

  private final @Nullable Term[] spellings;

  /** For each atom, how many of its clauses are read; for each clause, how many literals. */
  private final int[] clausesRead;

  private final int[] literalsRead;

  /** For each clause, its value so far. */
  private final byte[] verdicts;

  private final Ints open = new Ints();

  Derivability(NumberedClauses clauses) {
    this.clauses = clauses;
    atoms = new byte[clauses.atoms()];
    spellings = new Term[atoms.length];
    clausesRead = new int[atoms.length];
    literalsRead = new int[clauses.heads.rows()];
    verdicts = new byte[literalsRead.length];
    for (int clause = 0; clause < verdicts.length; clause++) {
      verdicts[clause] = clauses.labelOf(clause) >= 0 ? IN_DOUBT : CERTAIN;
    }
  }

  /** Settles the atom and all that it depends on. False, and of no more use, if that has a loop. */
  boolean settle(int root, Term spelling) {
    call(root, spelling);
    while (!open.isEmpty()) {
      int atom = open.last();
      if (isSettled(atom)) {
        open.pop();
        continue;
      }
      int clause = clauses.definitions.at(clauses.definitions.start(atom) + clausesRead[atom]);
      int waiting = read(clause);
      if (waiting < 0) {
        atoms[atom] = (byte) Math.max(atoms[atom], verdicts[clause]);
        clausesRead[atom]++;
      } else if (!call(clauses.bodies.at(waiting) >> 1, clauses.calls.get(waiting))) {
        return false;
      }
    }
    return true;
  }

  byte ofAtom(int atom) {
    return atoms[atom];
  }

  byte ofClause(int clause) {
    return verdicts[clause];
  }

  Term spelling(int atom) {
    return Objects.requireNonNull(spellings[atom]);
  }

  /** False if the atom was called before. */
  private boolean call(int atom, Term spelling) {
    if (spellings[atom] != null) {
      return false;
    }
    spellings[atom] = spelling;
    open.add(atom);
    return true;
  }

  private boolean isSettled(int atom) {
    return spellings[atom] != null && clausesRead[atom] == clauses.definitions.length(atom);
  }

  /** Reads on in a body, and gives the place of a literal that it must wait for, or -1. */
  private int read(int clause) {
    Rows bodies = clauses.bodies;
    while (verdicts[clause] != IMPOSSIBLE && literalsRead[clause] < bodies.length(clause)) {
      int place = bodies.start(clause) + literalsRead[clause];
      int atom = bodies.at(place) >> 1;
      if (!isSettled(atom)) {
        return place;
      }
      int value = (bodies.at(place) & 1) == 0 ? atoms[atom] : CERTAIN - atoms[atom];
      verdicts[clause] = (byte) Math.min(verdicts[clause], value);
      literalsRead[clause]++;
    }
    return -1;
  }
}
