package io.credence.aproblog.internal.prolog.grounding;

import static io.credence.aproblog.internal.prolog.grounding.Derivability.CERTAIN;
import static io.credence.aproblog.internal.prolog.grounding.Derivability.IMPOSSIBLE;
import static io.credence.aproblog.internal.prolog.grounding.Derivability.IN_DOUBT;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.PagedList;
import io.credence.aproblog.internal.collect.PagedMap;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.prolog.database.CheckedProgram;
import io.credence.aproblog.internal.prolog.database.GroundBody;
import io.credence.aproblog.internal.prolog.database.NumberedClauses;
import io.credence.aproblog.internal.prolog.database.NumberedClauses.Statement;
import io.credence.aproblog.internal.prolog.syntax.Term;
import io.credence.aproblog.internal.prolog.unify.GroundingBudget;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.GroundProgram;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Grounds a program that is {@linkplain NumberedClauses written out} already, by picking the
 * clauses that matter. The ground program is the one that resolution gives, and in the same order
 * unless a fact is repeated. Loops, and all that calls for an error or a warning, are left to
 * resolution.
 */
final class DirectGrounder {
  /**
   * Resolution spends fewer steps than these on each atom, each head, and each literal per head.
   */
  private static final int STEPS_PER_ATOM = 2 * GroundingBudget.TABLE;

  private static final int STEPS_PER_HEAD = GroundingBudget.TABLE;
  private static final int STEPS_PER_LITERAL = 2 * GroundingBudget.TASK;

  private final NumberedClauses clauses;
  private final GroundProgram program = new GroundProgram();
  private final Labels labels;
  private final Derivability truth;

  /** For each atom that the ground program needs, it alone; and those atoms in order. */
  private final Atom[] @Nullable [] atoms;

  private final Ints needed = new Ints();

  /** For each atom, what stands for it as a head that nothing needs. */
  private final @Nullable Atom[] idle;

  /** The two sides of the body in hand. */
  private final Ints positive = new Ints();

  private final Ints negative = new Ints();

  private DirectGrounder(NumberedClauses clauses) {
    this.clauses = clauses;
    labels = new Labels(clauses);
    truth = new Derivability(clauses);
    atoms = new Atom[clauses.atoms()][];
    idle = new Atom[atoms.length];
  }

  /** As {@link ProgramGrounder#resolve}; null if the program needs that. */
  static @Nullable Grounding ground(CheckedProgram model, List<Term> extra, long limit) {
    NumberedClauses clauses = model.numbered();
    if (clauses == null || mostSteps(clauses) > limit) {
      return null;
    }
    DirectGrounder grounder = new DirectGrounder(clauses);
    return grounder.settle(extra) ? grounder.write(extra) : null;
  }

  /** A bound on the steps of resolution, which must report it if they pass the limit. */
  private static long mostSteps(NumberedClauses clauses) {
    long steps = (long) STEPS_PER_ATOM * clauses.atoms();
    for (int clause = 0; clause < clauses.heads.rows(); clause++) {
      long each = STEPS_PER_HEAD + (long) STEPS_PER_LITERAL * clauses.bodies.length(clause);
      steps += each * clauses.heads.length(clause);
    }
    return steps;
  }

  /** False on a loop, on evidence that nothing derives, and on an extra atom of no clause. */
  private boolean settle(List<Term> extra) {
    for (Statement seen : clauses.evidence) {
      if (!settle(seen.atom(), seen.term()) || truth.ofAtom(seen.atom()) == IMPOSSIBLE) {
        return false;
      }
    }
    return clauses.queries.stream().allMatch(query -> settle(query.atom(), query.term()))
        && extra.stream().allMatch(term -> settle(clauses.find(term), term));
  }

  /** Resolution names a fact as it is asked for, and any other atom as it is first called. */
  private boolean settle(int atom, Term term) {
    return atom >= 0
        && truth.settle(atom, term)
        && (truth.ofAtom(atom) == IN_DOUBT
            || truth.spelling(atom).toString().equals(term.toString()));
  }

  private Grounding write(List<Term> extra) {
    PagedMap<Term, Atom> queried = new PagedMap<>();
    clauses.queries.forEach(query -> queried.put(query.term(), alone(query.atom())[0]));
    List<Atom> extraAtoms = new ArrayList<>();
    extra.forEach(term -> extraAtoms.add(alone(clauses.find(term))[0]));
    queried.values().forEach(program::query);
    extraAtoms.forEach(program::query);
    for (Statement seen : clauses.evidence) {
      program.add(
          new Observation(
              alone(seen.atom())[0], seen.value(), clauses.origin(seen.clause()), null));
    }
    writeRules();
    return new Grounding(program, queried.keys(), queried.values(), extraAtoms, labels, List.of());
  }

  /** Breadth first. Disjunctions come last, when it is known which of their heads are needed. */
  private void writeRules() {
    Ints choices = new Ints();
    List<GroundBody> bodies = new PagedList<>();
    BitSet met = new BitSet();
    Rows definitions = clauses.definitions;
    for (int next = 0; next < needed.size(); next++) {
      int atom = needed.get(next);
      for (int k = definitions.start(atom); k < definitions.end(atom); k++) {
        int clause = definitions.at(k);
        if (met.get(clause) || !gives(clause, atom)) {
          continue;
        }
        met.set(clause);
        if (clauses.heads.length(clause) > 1) {
          choices.add(clause);
          bodies.add(bodyOf(clause));
          continue;
        }
        add(clause, alone(atom), bodyOf(clause));
        if (truth.ofAtom(atom) == CERTAIN) {
          break;
        }
      }
    }
    for (int i = 0; i < choices.size(); i++) {
      add(choices.get(i), headsOf(choices.get(i)), bodies.get(i));
    }
  }

  /** Whether the clause is a reason for its head: a certain atom needs only a certain one. */
  private boolean gives(int clause, int head) {
    return truth.ofClause(clause) != IMPOSSIBLE && truth.ofClause(clause) == truth.ofAtom(head);
  }

  private void add(int clause, Atom[] heads, GroundBody body) {
    Unknown unknown = clauses.labelOf(clause) < 0 ? null : labels.unknown(clauses.labelOf(clause));
    Origin origin = unknown == null ? clauses.origin(clause) : unknown.origin();
    program.add(new Rule(heads, body.positive, body.negative, unknown, origin, null));
  }

  private Atom[] headsOf(int clause) {
    Atom[] heads = new Atom[clauses.heads.length(clause)];
    for (int i = 0; i < heads.length; i++) {
      int atom = clauses.heads.at(clauses.heads.start(clause) + i);
      Atom[] own = atoms[atom];
      Atom head = own != null && gives(clause, atom) ? own[0] : idle[atom];
      if (head == null) {
        head =
            GroundRuleEmitter.named(
                clauses.labelled(clauses.labelOf(clause)).heads().get(i).atom());
        idle[atom] = head;
      }
      heads[i] = head;
    }
    return heads;
  }

  /** The conditions that are in doubt. Their atoms are made from the last to the first. */
  private GroundBody bodyOf(int clause) {
    Rows bodies = clauses.bodies;
    for (int k = bodies.end(clause) - 1; k >= bodies.start(clause); k--) {
      int atom = bodies.at(k) >> 1;
      if (truth.ofAtom(atom) == IN_DOUBT) {
        alone(atom);
        ((bodies.at(k) & 1) == 0 ? positive : negative).add(atom);
      }
    }
    return new GroundBody(drain(positive), drain(negative));
  }

  private Atom[] drain(Ints reversed) {
    if (reversed.size() < 2) {
      return reversed.isEmpty() ? Rule.NO_ATOMS : alone(reversed.pop());
    }
    Atom[] side = new Atom[reversed.size()];
    for (int i = 0; i < side.length; i++) {
      side[i] = alone(reversed.pop())[0];
    }
    return side;
  }

  /** The atom as a whole side of a rule. It is needed from now on. */
  private Atom[] alone(int atom) {
    Atom[] alone = atoms[atom];
    if (alone == null) {
      alone = new Atom[] {GroundRuleEmitter.named(truth.spelling(atom))};
      atoms[atom] = alone;
      needed.add(atom);
    }
    return alone;
  }

  /** Each unknown is made when it is first needed, since a query may need few of them. */
  private static final class Labels extends AbstractList<Grounding.Written> {
    private final NumberedClauses clauses;
    private final @Nullable Unknown[] unknowns;

    Labels(NumberedClauses clauses) {
      this.clauses = clauses;
      unknowns = new Unknown[clauses.labels()];
    }

    Unknown unknown(int place) {
      Unknown unknown = unknowns[place];
      if (unknown == null) {
        unknown = clauses.newUnknown(place);
        unknowns[place] = unknown;
      }
      return unknown;
    }

    @Override
    public int size() {
      return unknowns.length;
    }

    @Override
    public Grounding.Written get(int place) {
      return new Grounding.Written(unknown(place), clauses.labelled(place));
    }
  }
}
