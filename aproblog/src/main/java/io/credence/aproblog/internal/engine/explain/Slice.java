package io.credence.aproblog.internal.engine.explain;

import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.GroundProgram;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.ProgramCopy;
import io.credence.aproblog.spi.ground.Regions;
import io.credence.aproblog.spi.ground.Subject;
import io.credence.aproblog.spi.ground.Unknown;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A private copy of all that one atom's probability can depend on: the evidence that is linked to
 * it, and the rules that lead to either. Rules can be added to it without touching the original.
 */
public final class Slice {
  final GroundProgram program;
  public final Atom query;

  /** Those that fewer rules separate from the query come first. */
  public final List<Observation> evidence = new ArrayList<>();

  private Slice(Atom original, List<Observation> observations, UnaryOperator<Unknown> unknowns) {
    ProgramCopy copy = ProgramCopy.with(unknowns);
    program = copy.program();
    query = copy.of(original);
    observations.forEach(seen -> evidence.add(copy.of(seen)));
  }

  /** The subject's slice, with the same unknowns. */
  static Slice of(Subject subject, Allowance allowance) {
    List<Observation> linked = new ArrayList<>();
    if (!subject.program().observations().isEmpty()) {
      Regions.around(
          List.of(subject.atom()),
          (region, visited) -> {
            allowance.spend(region.rules().size() / 4);
            region.atoms().forEach(atom -> linked.addAll(atom.observations()));
          });
    }
    return new Slice(subject.atom(), linked, UnaryOperator.identity());
  }

  /** A copy with the same unknowns. */
  Slice copy() {
    return new Slice(query, evidence, UnaryOperator.identity());
  }

  /** A copy in which each rule has an unknown of its own, and so can be set apart from the rest. */
  Slice withOwnUnknowns() {
    return new Slice(query, evidence, Unknown::copy);
  }

  /** What one pass over the slice costs, in rules. */
  public int size() {
    return program.rules().size() + evidence.size() + 20;
  }
}
