package io.credence.aproblog.spi.ground;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Writes "at least K of these n atoms" as certain rules over auxiliary atoms, in one of two ways.
 * Let w be the lesser of K and n − K + 1: how many true or false atoms settle the matter.
 *
 * <p>A <i>ladder</i> has an atom for "j of the first i hold". It has no negation, so it may lie on
 * a cycle, and a derivation through it names the K atoms. But w atoms lie across any cut of it, and
 * variable elimination pays for each: n·w² steps in all.
 *
 * <p>A <i>counter</i> adds the atoms up in binary, so that only log w atoms lie across a cut, and
 * elimination takes about n·w·log w steps. It starts w short of overflowing, and the overflow is
 * the answer. Its sums need negation, so it must not lie on a cycle.
 */
public final class Threshold {
  /** An atom or its negation; with no atom, true or false. */
  public record Literal(@Nullable Atom atom, boolean holds) {
    private static final Literal TRUE = new Literal(null, true);
    private static final Literal FALSE = new Literal(null, false);

    private Literal not() {
      return new Literal(atom, !holds);
    }
  }

  /** Measured on 1,000 atoms: up to about this w, a ladder compiles as fast as a counter. */
  private static final int WIDEST_LADDER = 8;

  /**
   * A recursive ladder may have this many atoms, about as many as the default budget can compile.
   */
  public static final int LARGEST_LADDER = 1_000_000;

  private static final int MOST_NAMED = 4;

  private final Origin origin;
  private final @Nullable Object match;
  private final Consumer<Rule> rules;

  /** A writer whose rules have this origin and {@link Rule#match() match}. */
  public Threshold(Origin origin, @Nullable Object match, Consumer<Rule> rules) {
    this.origin = origin;
    this.match = match;
    this.rules = rules;
  }

  /** Whether {@link #atLeast} would write more than it may. Only a wide, recursive count can. */
  public static boolean isTooLarge(int least, int atoms, boolean recursive) {
    int failures = atoms - least + 1;
    return recursive
        && Math.min(least, failures) > WIDEST_LADDER
        && (long) least * failures > LARGEST_LADDER;
  }

  /**
   * A literal on a new atom, which holds where at least so many of the atoms do.
   *
   * @param least from 1 to the number of atoms
   * @param recursive whether the atoms may depend on the result
   */
  public Literal atLeast(int least, List<Atom> atoms, boolean recursive) {
    int failures = atoms.size() - least + 1;
    Count text = new Count(least, atoms);
    if (recursive || Math.min(least, failures) <= WIDEST_LADDER) {
      return new Literal(define(Gloss.Role.ENOUGH, text, ladder(least, atoms)), true);
    }
    Literal tooFew =
        least <= failures ? counter(least, atoms, true).not() : counter(failures, atoms, false);
    return new Literal(define(Gloss.Role.TOO_FEW, text, tooFew), false);
  }

  /** Writes the rules for a count, on which the atoms do not depend. Its own comes last. */
  void define(CountAtom count, int least, List<Atom> atoms) {
    boolean narrow = Math.min(least, atoms.size() - least + 1) <= WIDEST_LADDER;
    write(
        new Atom[] {count}, List.of(narrow ? ladder(least, atoms) : atLeast(least, atoms, false)));
  }

  private Literal ladder(int least, List<Atom> atoms) {
    Literal[] reached = new Literal[least + 1];
    Arrays.fill(reached, Literal.FALSE);
    reached[0] = Literal.TRUE;
    for (int i = 0; i < atoms.size(); i++) {
      Literal next = new Literal(atoms.get(i), true);
      int lowestUseful = Math.max(1, least - (atoms.size() - 1 - i));
      for (int j = Math.min(least, i + 1); j >= lowestUseful; j--) {
        reached[j] = anyOf(List.of(List.of(reached[j]), List.of(reached[j - 1], next)));
      }
    }
    return reached[least];
  }

  /** Four atoms go in at each step, which measured faster than two or eight. */
  private Literal counter(int least, List<Atom> atoms, boolean counted) {
    Literal[] bits = new Literal[Integer.SIZE - Integer.numberOfLeadingZeros(least - 1)];
    int start = (1 << bits.length) - least;
    Arrays.setAll(bits, bit -> new Literal(null, ((start >> bit) & 1) == 1));
    Literal overflow = Literal.FALSE;
    for (Iterator<Atom> rest = atoms.iterator(); rest.hasNext(); ) {
      Literal[] four = new Literal[4];
      Arrays.setAll(four, i -> rest.hasNext() ? new Literal(rest.next(), counted) : Literal.FALSE);
      Literal[] added = {odd(four[0], four[1], four[2]), most(four[0], four[1], four[2])};
      Literal carry = four[3];
      for (int bit = 0; bit < added.length; bit++) {
        Literal old = bits[bit];
        bits[bit] = odd(old, added[bit], carry);
        carry = most(old, added[bit], carry);
      }
      overflow = anyOf(List.of(List.of(overflow), increment(bits, added.length, carry)));
    }
    return overflow;
  }

  /**
   * Adds the carry to the bits from {@code lowest} up, and gives the conjunction under which they
   * overflow. Each bit reads all those below it: with an atom for each further carry, the rules are
   * a lattice in which min-fill loses its way, and compiling measured three times as slow.
   */
  private List<Literal> increment(Literal[] bits, int lowest, Literal carry) {
    List<Literal> reaches = new ArrayList<>(List.of(carry));
    for (int bit = lowest; bit < bits.length; bit++) {
      Literal old = bits[bit];
      List<List<Literal>> ways = new ArrayList<>();
      reaches.forEach(below -> ways.add(List.of(old, below.not())));
      List<Literal> raised = new ArrayList<>(reaches);
      raised.add(old.not());
      ways.add(raised);
      bits[bit] = anyOf(ways);
      reaches.add(old);
    }
    return reaches;
  }

  private Literal odd(Literal a, Literal b, Literal c) {
    return anyOf(
        List.of(
            List.of(a, b.not(), c.not()),
            List.of(a.not(), b, c.not()),
            List.of(a.not(), b.not(), c),
            List.of(a, b, c)));
  }

  private Literal most(Literal a, Literal b, Literal c) {
    return anyOf(List.of(List.of(a, b), List.of(a, c), List.of(b, c)));
  }

  /** A literal for a disjunction of conjunctions, on a new atom only if it needs one. */
  private Literal anyOf(List<List<Literal>> ways) {
    List<List<Literal>> open = new ArrayList<>(ways.size());
    for (List<Literal> way : ways) {
      if (!way.contains(Literal.FALSE)) {
        List<Literal> body = new ArrayList<>(way);
        body.removeIf(Literal.TRUE::equals);
        if (body.isEmpty()) {
          return Literal.TRUE;
        }
        open.add(body);
      }
    }
    if (open.isEmpty()) {
      return Literal.FALSE;
    } else if (open.size() == 1 && open.get(0).size() == 1) {
      return open.get(0).get(0);
    }
    Atom[] head = {Atom.auxiliary("at least")};
    open.forEach(body -> write(head, body));
    return new Literal(head[0], true);
  }

  private Atom define(Gloss.Role role, Count text, Literal body) {
    Atom[] head = {Gloss.atom(role, text)};
    write(head, List.of(body));
    return head[0];
  }

  private void write(Atom[] head, List<Literal> body) {
    rules.accept(new Rule(head, side(body, true), side(body, false), null, origin, match));
  }

  private static Atom[] side(List<Literal> body, boolean holds) {
    List<Atom> side = new ArrayList<>(body.size());
    for (Literal literal : body) {
      if (literal.atom != null && literal.holds == holds) {
        side.add(literal.atom);
      }
    }
    return side.toArray(Rule.NO_ATOMS);
  }

  /** Worded only when shown, by which time the atoms have their rules. */
  record Count(int least, List<Atom> atoms) {
    @Override
    public String toString() {
      String named =
          atoms.stream()
              .limit(MOST_NAMED)
              .map(atom -> Phrases.literal(atom, true))
              .collect(Collectors.joining(", "));
      String more =
          atoms.size() > MOST_NAMED ? " and " + (atoms.size() - MOST_NAMED) + " more" : "";
      return "at least " + least + " of (" + named + more + ")";
    }
  }
}
