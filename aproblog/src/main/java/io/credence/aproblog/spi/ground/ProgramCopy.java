package io.credence.aproblog.spi.ground;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** A new program that receives atoms of another, each with all the rules that it depends on. */
public final class ProgramCopy {
  private final GroundProgram program = new GroundProgram();
  private final Map<Atom, Atom> atoms = new HashMap<>();
  private final Set<Rule> copied = new HashSet<>();
  private final Deque<Atom> pending = new ArrayDeque<>();
  private final UnaryOperator<Unknown> unknowns;
  private final boolean detached;

  private ProgramCopy(UnaryOperator<Unknown> unknowns, boolean detached) {
    this.unknowns = unknowns;
    this.detached = detached;
  }

  /** A copy with names in place of the front end's objects, so that it keeps no session alive. */
  public static ProgramCopy detached() {
    Map<Unknown, Unknown> known = new HashMap<>();
    return new ProgramCopy(old -> known.computeIfAbsent(old, Unknown::copy), true);
  }

  /**
   * A copy with the same keys and matches. {@code unknowns} is asked once for each labelled rule.
   */
  public static ProgramCopy with(UnaryOperator<Unknown> unknowns) {
    return new ProgramCopy(unknowns, false);
  }

  public GroundProgram program() {
    return program;
  }

  /** The same evidence on the atom's copy. It is not added to the program. */
  public Observation of(Observation seen) {
    return new Observation(
        of(seen.atom()), seen.value(), seen.origin(), detached ? null : seen.match());
  }

  /** The atom's copy. */
  public Atom of(Atom original) {
    Atom copy = twin(original);
    addPending();
    return copy;
  }

  /** Adds a copy of a rule that need not be in any program. */
  public void add(Rule rule) {
    addAlone(rule);
    addPending();
  }

  private void addPending() {
    while (!pending.isEmpty()) {
      Atom original = pending.remove();
      if (original instanceof CountAtom count && twin(count) instanceof CountAtom own) {
        count.countingRules().forEach(rule -> program.add(own.counting(twin(rule.positive()[0]))));
      } else if (detached || !original.isPartOfACount()) {
        original.definitions().forEach(this::addAlone);
      }
    }
  }

  private void addAlone(Rule rule) {
    if (copied.add(rule)) {
      Unknown unknown = rule.unknown();
      program.add(
          new Rule(
              twins(rule.heads()),
              twins(rule.positive()),
              twins(rule.negative()),
              unknown == null ? null : unknowns.apply(unknown),
              rule.origin(),
              detached ? null : rule.match()));
    }
  }

  private Atom[] twins(Atom[] side) {
    return side.length == 0 ? side : Arrays.stream(side).map(this::twin).toArray(Atom[]::new);
  }

  private Atom twin(Atom original) {
    return atoms.computeIfAbsent(
        original,
        absent -> {
          pending.add(original);
          if (original instanceof CountAtom count && !detached) {
            return CountAtom.of(count.least(), count.origin());
          } else if (original.isAuxiliary()) {
            return Atom.auxiliary(detached ? "a part of a rule" : original.key());
          }
          return Atom.named(detached ? original.toString() : original.key(), original.baseRate());
        });
  }
}
